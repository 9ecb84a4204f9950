extends Node
# Renders each shot in shots.json with feltview's camera and validation lights, and prints it as a base64 PNG.
#
# A shot has a `path` (a .tscn, .glb or .ktx2 file), an image `size` in pixels, and the subject's `radius` in metres.
# Its optional keys are `rotate` (degrees), `set` (properties of the scene), `lights`, `sky` (ambient energy),
# `exposure`, `isLamp` (point lights instead of directional ones) and `roof`. With `logicalSize`, the viewport is
# stretched from that size in pixels. If `roof` is present, the lights cast
# shadows, and if it is true, a slab shades the subject.

# Each light is a direction (x, y, z) and an irradiance.
const VALIDATION_LIGHTS = [[5, 5, 5, 1.0], [0, -2, 5, 0.5], [-3, 2, -3, 0.3]]


func _ready():
	var shots = JSON.parse_string(FileAccess.get_file_as_string("res://shots.json"))
	for name in shots:
		var viewport = make_viewport(shots[name])
		add_child(viewport)
		await get_tree().process_frame
		await get_tree().process_frame
		viewport.render_target_update_mode = SubViewport.UPDATE_ONCE
		await RenderingServer.frame_post_draw
		var png = unpremultiply(viewport.get_texture().get_image()).save_png_to_buffer()
		print("SHOT ", JSON.stringify([name, Marshalls.raw_to_base64(png), viewport.get_child(0).name]))
		viewport.queue_free()
	print("DONE")


# Converts a transparent viewport's premultiplied colours to the straight alpha that a PNG needs.
func unpremultiply(image):
	for y in image.get_height():
		for x in image.get_width():
			var color = image.get_pixel(x, y)
			image.set_pixel(x, y, Color(color / max(color.a, 0.001), color.a))
	return image


# Returns the node to draw. A .ktx2 file is shown on an unlit quad that fills the view.
func load_subject(shot):
	if shot.path.ends_with(".tscn"):
		var felt = load(shot.path).instantiate()
		for key in shot.get("set", {}):
			# Each value is a string, such as "0.5" or "Color(1, 0, 1, 1)".
			felt.set(key, str_to_var(shot.set[key]))
		return felt
	if shot.path.ends_with(".glb"):
		var document = GLTFDocument.new()
		var state = GLTFState.new()
		document.append_from_file(shot.path, state)
		for texture in state.images:
			# The editor's importer would normally generate the mipmaps.
			var pixels = texture.get_image()
			pixels.generate_mipmaps()
			texture.set_image(pixels)
		return document.generate_scene(state)
	var image = Image.new()
	image.load_ktx_from_buffer(FileAccess.get_file_as_bytes(shot.path))
	var card = MeshInstance3D.new()
	card.mesh = QuadMesh.new()
	card.material_override = StandardMaterial3D.new()
	card.material_override.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	card.material_override.albedo_texture = ImageTexture.create_from_image(image)
	# A ball of this radius would span 0.72 of the image.
	card.scale = Vector3.ONE * 2 * shot.radius / 0.72
	return card


# Returns a viewport that holds a shot's subject, camera and lights.
func make_viewport(shot):
	var radius = shot.radius
	var viewport = SubViewport.new()
	viewport.size = Vector2i(shot.size, shot.size)
	if shot.has("logicalSize"):
		viewport.size_2d_override = Vector2i(shot.logicalSize, shot.logicalSize)
		viewport.size_2d_override_stretch = true
	viewport.own_world_3d = true
	viewport.transparent_bg = true
	viewport.render_target_update_mode = SubViewport.UPDATE_DISABLED
	viewport.positional_shadow_atlas_size = 512
	if shot.path.ends_with(".glb"):
		viewport.msaa_3d = Viewport.MSAA_4X
	var felt = load_subject(shot)
	var angles = shot.get("rotate", [0, 0, 0])
	felt.rotation_order = EULER_ORDER_ZYX
	felt.rotation_degrees = Vector3(angles[0], angles[1], angles[2])
	viewport.add_child(felt)

	var camera = Camera3D.new()
	# From 8 radii away, the tangent of the ball's angular radius is 1 / sqrt(63). The ball spans 0.72 of the image.
	camera.fov = rad_to_deg(2 * atan(1 / (0.72 * sqrt(63))))
	camera.near = radius
	camera.far = 30 * radius
	camera.position.z = 8 * radius
	camera.environment = Environment.new()
	camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	camera.environment.ambient_light_color = Color.WHITE
	camera.environment.ambient_light_energy = shot.get("sky", 0.3)
	camera.environment.tonemap_exposure = shot.get("exposure", 1.0)
	viewport.add_child(camera)
	for light_spec in shot.get("lights", VALIDATION_LIGHTS):
		var light = OmniLight3D.new() if shot.get("isLamp") else DirectionalLight3D.new()
		# In Godot, an energy of 1 is an irradiance of pi.
		light.light_energy = light_spec[3] / PI
		light.shadow_enabled = shot.has("roof")
		var direction = Vector3(light_spec[0], light_spec[1], light_spec[2]).normalized()
		light.transform = Transform3D(Basis.looking_at(-direction), direction)
		viewport.add_child(light)
	if shot.get("roof"):
		# The roof is above the subject and toward the camera, outside the view.
		var roof = MeshInstance3D.new()
		roof.mesh = BoxMesh.new()
		roof.mesh.size = Vector3(8, 1, 8) * radius
		roof.position = Vector3(0, 4, 4) * radius
		viewport.add_child(roof)
	return viewport
