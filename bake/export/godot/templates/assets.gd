@tool
extends RefCounted
## The textures, meshes and shaders that every instance of felt.tscn shares. Each is made when first asked for.

## Its metadata holds the description, and each texture as a picture file.
const DATA: Resource = preload("felt.res")
const SHADERS: Dictionary = {
	"solid": preload("shaders/solid.gdshader"),
	"nap": preload("shaders/nap.gdshader"),
	"pile_cores": preload("shaders/pile_cores.gdshader"),
	"pile": preload("shaders/pile.gdshader"),
	"loft": preload("shaders/loft.gdshader"),
	"strays": preload("shaders/strays.gdshader"),
}
const SEGMENTS: int = 96
const SHELLS: float = 16.0
## Room for the longest strays, in radii.
const REACH: float = 1.8
const TABLE_BANDS: float = 18.0

static var _made: Dictionary = {}


static func _once(key: String, make: Callable) -> Variant:
	if not _made.has(key):
		_made[key] = make.call()
	return _made[key]


static func description() -> Dictionary:
	return _once("description", func() -> Dictionary:
		return JSON.parse_string(DATA.get_meta("description").get_string_from_utf8()))


## A key of the finish, as it was baked. No colour is a transparent one.
static func baked(key: String) -> Variant:
	var value: Variant = description().finish[key].value
	if value is Array:
		return Color(value[0], value[1], value[2])
	if value is String:
		return Color(value)
	return Color.TRANSPARENT if value == null else value


static func surface() -> Mesh:
	return _once("surface", func() -> Mesh:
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


## Reads a bake's mesh.bin.
static func _model(file: PackedByteArray) -> Mesh:
	if file.slice(0, 8).get_string_from_ascii() == "FELTMSQ1":
		return _compact_model(file)
	var end: int = 16 + 64 * file.decode_u32(12)
	return _mesh_of(file.slice(16, end).to_float32_array(), file.slice(end + 4).to_int32_array())


## Reads a tier's, which holds each of a vertex's 16 floats as a column of 8- or 16-bit steps.
static func _compact_model(file: PackedByteArray) -> Mesh:
	var floats := PackedFloat32Array()
	floats.resize(16 * file.decode_u32(8))
	var at: int = 12
	for column: int in 16:
		var bytes: int = file[at]
		var step: float = file.decode_float(at + 1)
		at += 5
		for i: int in range(column, floats.size(), 16):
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
	for at: int in range(0, floats.size(), 16):
		positions.append(Vector3(floats[at], floats[at + 1], floats[at + 2]) / 1000.0)
		normals.append(Vector3(floats[at + 3], floats[at + 4], floats[at + 5]))
		tangents.append_array(floats.slice(at + 6, at + 10))
		uvs.append(Vector2(floats[at + 10], floats[at + 11]))
		bends.append(Vector2(floats[at + 12], 0.0))
		lays.append_array(floats.slice(at + 13, at + 16))
		lays.append(floats[at + 9])
	indices.reverse()  # Godot's front faces are clockwise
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


static func repeated(mesh: Mesh, copies: int) -> MultiMesh:
	var many := MultiMesh.new()
	many.transform_format = MultiMesh.TRANSFORM_3D
	many.mesh = mesh
	many.instance_count = copies
	for copy: int in copies:
		many.set_instance_transform(copy, Transform3D.IDENTITY)
	return many


## One strip through a table of fibres. The shader needs only each vertex's number.
static func strip(kind: String) -> Mesh:
	return _once(kind + " strip", func() -> Mesh:
		var vertices := PackedVector3Array()
		vertices.resize(2 * int(description().fibres[kind].points))
		var arrays: Array = []
		arrays.resize(Mesh.ARRAY_MAX)
		arrays[Mesh.ARRAY_VERTEX] = vertices
		var mesh := ArrayMesh.new()
		mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLE_STRIP, arrays)
		return mesh)


static func material(program: String, is_high: bool) -> ShaderMaterial:
	var made := ShaderMaterial.new()
	made.shader = _shader(program, is_high)
	var about: Dictionary = description()
	var textures: Dictionary = _once("textures", _textures)
	for sampler: String in textures:
		made.set_shader_parameter(sampler, textures[sampler])
	var level := func(sampler: String) -> float:
		return log(textures[about.maps[sampler].get("array", sampler)].get_width()) / log(2.0) if about.maps.has(sampler) else 0.0
	made.set_shader_parameter("uLiveLevels", Vector3(level.call("uOrderMap"), level.call("uPrintMap"), level.call("uOwnMap")))
	made.set_shader_parameter("uMapLevels", Vector4(
			level.call("uColorMap"), level.call("uReliefMap"), level.call("uSurfaceMap"), level.call("uGuideMap")))
	made.set_shader_parameter("uNapSize", Vector2(level.call("uNapLayers"), about.maps.uNapLayers.layers - 1))
	made.set_shader_parameter("uVertexMm", (PI if about.isBall else 1.0) * about.sizeMm / SEGMENTS)
	made.set_shader_parameter("uDetail", Vector3(about.detail.impostorBelowPx, about.detail.pxPerLayer, about.detail.ballMm))
	var loft_share: float = about.fibres.loft.share if is_high and about.fibres.has("loft") else 0.0
	made.set_shader_parameter("uLoftFade", Vector3(about.detail.loftFromPx, about.detail.loftWholePx, loft_share))
	made.set_shader_parameter("uShells", Vector2(SHELLS, 1.0))
	made.set_shader_parameter("uFringes", about.detail.fringes)
	made.set_shader_parameter("uGravity", Vector3.DOWN)
	var kind: String = program.trim_suffix("_cores")
	if about.fibres.has(kind):
		var fibres: Dictionary = about.fibres[kind]
		var table: Texture2D = _once(kind, func() -> Texture: return ImageTexture.create_from_image(_picture(fibres.file)))
		made.set_shader_parameter("uFibres", table)
		made.set_shader_parameter("uFibreTable", Vector4(table.get_height() / TABLE_BANDS, fibres.stepMm, fibres.share, fibres.points))
	return made


static func _shader(program: String, is_high: bool) -> Shader:
	var standard: Shader = SHADERS[program]
	if not is_high:
		return standard
	return _once(program + " high", func() -> Shader:
		var high := Shader.new()
		high.code = standard.code.replace('#include "', '#include "%s/' % standard.resource_path.get_base_dir()) \
				.replace("spatial;", "spatial;\n#define HIGH")
		return high)


## Its one channel is red, in every renderer.
static func _picture(path: String) -> Image:
	var image := Image.new()
	var file: PackedByteArray = DATA.get_meta(path.get_file().get_basename())
	var error: Error = image.load_jpg_from_buffer(file) if path.get_extension() == "jpg" else image.load_png_from_buffer(file)
	assert(error == OK, "felt.res is damaged")
	image.convert(Image.FORMAT_R8)
	return image


## By sampler. Most maps are layers of an array, at the size of its widest.
static func _textures() -> Dictionary:
	var layers: Dictionary = {}
	for sampler: String in description().maps:
		var map: Dictionary = description().maps[sampler]
		var own: Array[Image] = layers.get(map.get("array", sampler), [] as Array[Image])
		own.append_array(_images(map))
		layers[map.get("array", sampler)] = own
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


static func _images(map: Dictionary) -> Array[Image]:
	var texels: int = map.width * map.height
	var planes: PackedByteArray = _picture(map.file).get_data()
	var layers: Array[Image] = []
	for layer: int in int(map.layers):
		# With a row for each channel, last first, a quarter turn interleaves them.
		var rows := PackedByteArray()
		for channel: int in range(map.channels - 1, -1, -1):
			var start: int = (channel * int(map.layers) + layer) * texels
			rows.append_array(planes.slice(start, start + texels))
		var image := Image.create_from_data(texels, map.channels, false, Image.FORMAT_R8, rows)
		image.rotate_90(CLOCKWISE)
		image.set_data(map.width, map.height, false, Image.FORMAT_RGBA8 if map.channels == 4 else Image.FORMAT_R8, image.get_data())
		layers.append(image)
	return layers
