@tool
extends RefCounted
## The textures, meshes and shaders that every instance of felt.tscn shares. Each is created on first use.

## This resource's metadata holds the JSON description, a model's mesh, and each texture as an image file.
const DATA: Resource = preload("felt.res")
const SHADERS: Dictionary = {
	"solid": preload("shaders/solid.gdshader"),
	"nap": preload("shaders/nap.gdshader"),
	"pile_cores": preload("shaders/pile_cores.gdshader"),
	"pile": preload("shaders/pile.gdshader"),
	"loft": preload("shaders/loft.gdshader"),
	"strays": preload("shaders/strays.gdshader"),
}
## The number of mesh segments around a ball, or along a swatch.
const SEGMENTS: int = 96
## The half-size of the bounding box, in radii. It is large enough for the longest strays.
const BOUNDS_RADII: float = 1.8
## A fibre table is an image of this many bands, each of which holds one byte of every point of the fibres.
const TABLE_BANDS: float = 18.0
## A model's vertex is its position (3), normal (3), tangent (4), UV (2), radius of curvature (1) and lay (3).
const VERTEX_FLOATS: int = 16

static var _cache: Dictionary = {}


static func _cached(key: String, make: Callable) -> Variant:
	if not _cache.has(key):
		_cache[key] = make.call()
	return _cache[key]


## Returns the JSON that describes this export. Its keys are:
## - sizeMm: a ball's diameter (if isBall), or else the longest side. Only a model has `mesh`.
## - finish: each key's rule: its type, baked value, range (low, high), offset in the matrix, and isFixed if read-only.
## - maps: each sampler's file and size, and the texture `array` that holds it.
## - fibres: each table's file, point count, position step (stepMm) and fraction of the fibres kept (share).
## - detail: the diameters on screen (...Px) at which the drawing changes. isHighOnly fibres need high quality.
## - defaults: the shutter time, and the sample count through the nap (shells).
static func description() -> Dictionary:
	return _cached("description", func() -> Dictionary:
		return JSON.parse_string(DATA.get_meta("description").get_string_from_utf8()))


## Returns the baked value of a key of the finish (colour, wear, dirt or water). A colour that is null becomes transparent.
static func baked(key: String) -> Variant:
	var value: Variant = description().finish[key].value
	if value is Array:
		return Color(value[0], value[1], value[2])
	if value is String:
		return Color(value)
	return Color.TRANSPARENT if value == null else value


## Returns the sphere, the square or the model on which the felt is drawn.
static func surface() -> Mesh:
	return _cached("surface", func() -> Mesh:
		var size: float = description().sizeMm / 1000.0
		if description().has("mesh"):
			return _model(DATA.get_meta("mesh"))
		if description().isBall:
			var sphere := SphereMesh.new()
			sphere.radius = size / 2.0
			sphere.height = size
			sphere.radial_segments = SEGMENTS
			sphere.rings = SEGMENTS >> 1
			return sphere
		var square := QuadMesh.new()
		square.size = Vector2(size, size)
		square.subdivide_width = SEGMENTS - 1
		square.subdivide_depth = SEGMENTS - 1
		return square)


## Reads a mesh.bin: a 16-byte header that ends with the vertex count, the vertices, a count and the indices.
static func _model(file: PackedByteArray) -> Mesh:
	if file.slice(0, 8).get_string_from_ascii() == "FELTMSQ1":
		return _compact_model(file)
	var end: int = 16 + 4 * VERTEX_FLOATS * file.decode_u32(12)
	return _mesh_of(file.slice(16, end).to_float32_array(), file.slice(end + 4).to_int32_array())


## Reads the compact mesh of a size-limited export, which stores each float of a vertex as a column of 8- or 16-bit integers.
static func _compact_model(file: PackedByteArray) -> Mesh:
	var floats := PackedFloat32Array()
	floats.resize(VERTEX_FLOATS * file.decode_u32(8))
	var at: int = 12
	for column: int in VERTEX_FLOATS:
		var bytes: int = file[at]
		var step: float = file.decode_float(at + 1)
		at += 5
		for i: int in range(column, floats.size(), VERTEX_FLOATS):
			floats[i] = step * (file.decode_s8(at) if bytes == 1 else file.decode_s16(at))
			at += bytes
	var indices := PackedInt32Array()
	for i: int in range(at, file.size(), 2):
		indices.append(file.decode_u16(i))
	return _mesh_of(floats, indices)


static func _mesh_of(floats: PackedFloat32Array, indices: PackedInt32Array) -> Mesh:
	var positions := PackedVector3Array()
	var normals := PackedVector3Array()
	var tangents := PackedFloat32Array()
	var uvs := PackedVector2Array()
	var bends := PackedVector2Array()
	var lays := PackedFloat32Array()
	for at: int in range(0, floats.size(), VERTEX_FLOATS):
		positions.append(Vector3(floats[at], floats[at + 1], floats[at + 2]) / 1000.0)
		normals.append(Vector3(floats[at + 3], floats[at + 4], floats[at + 5]))
		tangents.append_array(floats.slice(at + 6, at + 10))
		uvs.append(Vector2(floats[at + 10], floats[at + 11]))
		bends.append(Vector2(floats[at + 12], 0.0))
		lays.append_array(floats.slice(at + 13, at + 16))
		lays.append(floats[at + 9])
	indices.reverse()  # Godot's front faces are clockwise.
	var arrays: Array = []
	arrays.resize(Mesh.ARRAY_MAX)
	arrays[Mesh.ARRAY_VERTEX] = positions
	arrays[Mesh.ARRAY_NORMAL] = normals
	arrays[Mesh.ARRAY_TANGENT] = tangents
	arrays[Mesh.ARRAY_TEX_UV] = uvs
	arrays[Mesh.ARRAY_TEX_UV2] = bends
	arrays[Mesh.ARRAY_CUSTOM0] = lays
	arrays[Mesh.ARRAY_INDEX] = indices
	var mesh := ArrayMesh.new()
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays, [], {},
			Mesh.ARRAY_CUSTOM_RGBA_FLOAT << Mesh.ARRAY_FORMAT_CUSTOM0_SHIFT)
	return mesh


## Returns several instances of the mesh, all at the origin. The shader offsets each one by its index.
static func repeated(mesh: Mesh, copies: int) -> MultiMesh:
	var multimesh := MultiMesh.new()
	multimesh.transform_format = MultiMesh.TRANSFORM_3D
	multimesh.mesh = mesh
	multimesh.instance_count = copies
	for copy: int in copies:
		multimesh.set_instance_transform(copy, Transform3D.IDENTITY)
	return multimesh


## Returns one triangle strip for a whole fibre table. Its vertices are all zero, because the shader uses only VERTEX_ID.
static func strip(kind: String) -> Mesh:
	return _cached(kind + " strip", func() -> Mesh:
		var vertices := PackedVector3Array()
		vertices.resize(2 * int(description().fibres[kind].points))
		var arrays: Array = []
		arrays.resize(Mesh.ARRAY_MAX)
		arrays[Mesh.ARRAY_VERTEX] = vertices
		var mesh := ArrayMesh.new()
		mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLE_STRIP, arrays)
		return mesh)


## Returns a new material for one of SHADERS, with its textures and constants set.
static func material(program: String, is_high: bool) -> ShaderMaterial:
	var result := ShaderMaterial.new()
	result.shader = _shader(program, is_high)
	var info: Dictionary = description()
	var textures: Dictionary = _cached("textures", _textures)
	for sampler: String in textures:
		result.set_shader_parameter(sampler, textures[sampler])
	var log2_width := func(sampler: String) -> float:
		return log(textures[info.maps[sampler].get("array", sampler)].get_width()) / log(2.0) if info.maps.has(sampler) else 0.0
	result.set_shader_parameter("uLiveLevels", Vector3(log2_width.call("uOrderMap"), log2_width.call("uPrintMap"), log2_width.call("uOwnMap")))
	result.set_shader_parameter("uMapLevels", Vector4(
			log2_width.call("uColorMap"), log2_width.call("uReliefMap"), log2_width.call("uSurfaceMap"), log2_width.call("uGuideMap")))
	result.set_shader_parameter("uNapSize", Vector2(log2_width.call("uNapLayers"), info.maps.uNapLayers.layers - 1))
	result.set_shader_parameter("uVertexMm", (PI if info.isBall else 1.0) * info.sizeMm / SEGMENTS)
	result.set_shader_parameter("uDetail", Vector3(info.detail.impostorBelowPx, info.detail.pxPerLayer, info.detail.ballMm))
	var has_loft: bool = info.fibres.has("loft") and (is_high or not info.detail.fibres.loft.isHighOnly)
	var loft_fraction: float = info.fibres.loft.share if has_loft else 0.0
	# The loft fades in between two sizes on screen, up to the fraction that the export kept.
	result.set_shader_parameter("uLoftFade", Vector3(info.detail.loftFromPx, info.detail.loftWholePx, loft_fraction))
	result.set_shader_parameter("uShells", Vector2(info.defaults.shells, 1.0))
	# This many slabs of nap draw the outline.
	result.set_shader_parameter("uFringes", info.detail.fringes)
	result.set_shader_parameter("uGravity", Vector3.DOWN)
	var kind: String = program.trim_suffix("_cores")
	if info.fibres.has(kind):
		var fibres: Dictionary = info.fibres[kind]
		var table: Texture2D = _cached(kind, func() -> Texture: return ImageTexture.create_from_image(_load_image(fibres.file)))
		result.set_shader_parameter("uFibres", table)
		result.set_shader_parameter("uFibreTable", Vector4(table.get_height() / TABLE_BANDS, fibres.stepMm, fibres.share, fibres.points))
	return result


## Returns the shader as it is, or for high quality a copy that defines HIGH.
static func _shader(program: String, is_high: bool) -> Shader:
	var standard: Shader = SHADERS[program]
	if not is_high:
		return standard
	return _cached(program + " high", func() -> Shader:
		var high := Shader.new()
		high.code = standard.code.replace('#include "', '#include "%s/' % standard.resource_path.get_base_dir()) \
				.replace("spatial;", "spatial;\n#define HIGH")
		return high)


## Decodes a greyscale image into FORMAT_R8, which every renderer samples in the red channel.
static func _load_image(path: String) -> Image:
	var image := Image.new()
	var file: PackedByteArray = DATA.get_meta(path.get_file().get_basename())
	var error: Error = image.load_jpg_from_buffer(file) if path.get_extension() == "jpg" else image.load_png_from_buffer(file)
	assert(error == OK, "felt.res is damaged")
	image.convert(Image.FORMAT_R8)
	return image


## Returns the textures, keyed by sampler name. Most maps are layers of an array, resized to its widest map.
static func _textures() -> Dictionary:
	var layers: Dictionary = {}
	for sampler: String in description().maps:
		var map: Dictionary = description().maps[sampler]
		var stack: Array[Image] = layers.get(map.get("array", sampler), [] as Array[Image])
		stack.append_array(_images(map))
		layers[map.get("array", sampler)] = stack
	var textures: Dictionary = {}
	for sampler: String in layers:
		var images: Array[Image] = layers[sampler]
		var size := Vector2i.ZERO
		for image: Image in images:
			size = image.get_size() if image.get_width() > size.x else size
		for image: Image in images:
			image.resize(size.x, size.y)
			image.generate_mipmaps()
		if sampler == "uLoftMap":
			textures[sampler] = ImageTexture.create_from_image(images[0])
		else:
			textures[sampler] = Texture2DArray.new()
			textures[sampler].create_from_images(images)
	return textures


## Returns an image for each layer of a map, whose file holds the channels stacked vertically.
static func _images(map: Dictionary) -> Array[Image]:
	var texels: int = map.width * map.height
	var planes: PackedByteArray = _load_image(map.file).get_data()
	var layers: Array[Image] = []
	for layer: int in int(map.layers):
		# Put each channel in one row, in reverse order. Rotating that image by 90 degrees interleaves the channels.
		var rows := PackedByteArray()
		for channel: int in range(map.channels - 1, -1, -1):
			var start: int = (channel * int(map.layers) + layer) * texels
			rows.append_array(planes.slice(start, start + texels))
		var image := Image.create_from_data(texels, map.channels, false, Image.FORMAT_R8, rows)
		image.rotate_90(CLOCKWISE)
		image.set_data(map.width, map.height, false, Image.FORMAT_RGBA8 if map.channels == 4 else Image.FORMAT_R8, image.get_data())
		layers.append(image)
	return layers
