@tool
extends Node3D
## Draws a feltbake ball, swatch or model with the same shaders as feltview. It is in metres, centred on its origin.
##
## The "description" is the JSON in felt.res that describes this export. Assets.description() lists its keys.

const Assets := preload("assets.gd")

enum Quality { STANDARD, HIGH }

## The property that holds each config key of the finish (the colours, wear, dirt, dust and water).
const FINISH_PROPERTIES: Dictionary = {
	"felt.color": &"felt_color",
	"felt.backColor": &"back_color",
	"seam.color": &"seam_color",
	"wear.amount": &"wear",
	"wear.dirt": &"dirt",
	"wear.dust": &"dust",
	"wear.dirtColor": &"dirt_color",
	"wet.amount": &"wet",
}

## High draws the loft's fibres one by one. Standard is for games and phones.
@export var quality: Quality = Quality.HIGH:
	set(value):
		quality = value
		_rebuild()
## Whether to draw the stray fibres.
@export var strays: bool = true:
	set(value):
		strays = value
		_rebuild()
## Multiplies the colour of the whole surface.
@export_color_no_alpha var tint: Color = Color.WHITE:
	set(value):
		tint = value
		_apply()
@export var cast_shadow: bool = true:
	set(value):
		cast_shadow = value
		_apply()
@export_flags_3d_render var layers: int = 1:
	set(value):
		layers = value
		_apply()

@export_group("Finish")
@export_color_no_alpha var felt_color: Color = Assets.baked("felt.color"):
	set(value):
		if _accepts("felt.color", value):
			felt_color = value
			_apply()
## The colour of the panel that faces -Z. Its alpha blends from [member felt_color] to this colour.
@export var back_color: Color = Assets.baked("felt.backColor"):
	set(value):
		if _accepts("felt.backColor", value):
			back_color = value
			_apply()
@export_color_no_alpha var seam_color: Color = Assets.baked("seam.color"):
	set(value):
		if _accepts("seam.color", value):
			seam_color = value
			_apply()
## The wear, from new (0), through fluffed (0.5), to dead and bald (1).
@export var wear: float = Assets.baked("wear.amount"):
	set(value):
		if _accepts("wear.amount", value):
			wear = value
			_apply()
## How much dirt the wear brings.
@export var dirt: float = Assets.baked("wear.dirt"):
	set(value):
		if _accepts("wear.dirt", value):
			dirt = value
			_apply()
## The amount of powder, such as clay. It does not depend on the wear.
@export var dust: float = Assets.baked("wear.dust"):
	set(value):
		if _accepts("wear.dust", value):
			dust = value
			_apply()
## The colour of the dirt and the dust.
@export_color_no_alpha var dirt_color: Color = Assets.baked("wear.dirtColor"):
	set(value):
		if _accepts("wear.dirtColor", value):
			dirt_color = value
			_apply()
## The wetness, from dry (0) to soaked (1).
@export var wet: float = Assets.baked("wet.amount"):
	set(value):
		if _accepts("wet.amount", value):
			wet = value
			_apply()

@export_group("Spin")
## The angular velocity in world space, in radians per second. It adds motion blur, and does not rotate the ball.
@export var spin: Vector3 = Vector3.ZERO:
	set(value):
		spin = value
		_apply()
## How long the shutter is open, in seconds.
@export_range(0.0, 0.1, 0.0001, "or_greater") var shutter: float = Assets.description().defaults.shutterSeconds:
	set(value):
		shutter = value
		_apply()

## The radius in metres. For a swatch or a model, this is half of the longest side.
var radius: float:
	get:
		return Assets.description().sizeMm / 2000.0

## The meshes that draw the felt, innermost first. They are internal children, so no scene saves them or their textures.
var _parts: Array[GeometryInstance3D] = []
## The parts that draw the loft and the strays, as camera-facing strips.
var _ribbons: Array[GeometryInstance3D] = []
## Either slabs of nap or tufts draw the outline. Only a model with long pile or thick felt has tufts.
var _slabs: GeometryInstance3D
var _tufts: Array[GeometryInstance3D] = []


func _ready() -> void:
	_rebuild()


## Gives each number of the finish a slider in the inspector, with the range from the export's description.
func _validate_property(property: Dictionary) -> void:
	var key: Variant = FINISH_PROPERTIES.find_key(StringName(property.name))
	if key == null:
		return
	var rule: Dictionary = Assets.description().finish[key]
	if rule.type == "number":
		property.hint = PROPERTY_HINT_RANGE
		property.hint_string = "%s,%s" % [rule.low, rule.high]


## Shows only the parts that are visible at the current size on screen and spin.
func _process(_delta: float) -> void:
	var description: Dictionary = Assets.description()
	# ribbonsSmearedMm is the length of motion blur, at the equator, that hides single fibres.
	var is_smeared: bool = description.isBall and 1000.0 * radius * spin.length() * shutter > description.detail.ribbonsSmearedMm
	var is_near: bool = _size_px() >= description.detail.impostorBelowPx
	for part: GeometryInstance3D in _ribbons:
		part.visible = is_near and not is_smeared
	for part: GeometryInstance3D in _tufts:
		part.visible = _size_px() >= description.detail.fibres.pile.fromPx
		_slabs.visible = not part.visible


## Returns the ball's diameter on screen. In the editor, whose cameras are not available, it returns infinity.
func _size_px() -> float:
	var camera: Camera3D = get_viewport().get_camera_3d()
	if camera == null or Engine.is_editor_hint():
		return INF
	var scales: Vector3 = global_basis.get_scale().abs()
	# ballMm is the ball's diameter. A swatch or a model is measured as if it were a tennis ball.
	var ball_radius: float = Assets.description().detail.ballMm / 2000.0
	var px: float = ball_radius * scales[scales.max_axis_index()] * absf(camera.get_camera_projection().y.y) * _render_height_px()
	if camera.projection == Camera3D.PROJECTION_ORTHOGONAL:
		return px
	return px / camera.global_position.distance_to(global_position)


## Returns the height at which the 3D scene is rendered. Under a stretch mode, that is not the viewport's logical height.
func _render_height_px() -> float:
	var viewport: Viewport = get_viewport()
	var height: float = viewport.get_visible_rect().size.y
	if viewport is SubViewport:
		height = viewport.size.y
	elif viewport is Window and viewport.content_scale_mode != Window.CONTENT_SCALE_MODE_VIEWPORT:
		height *= viewport.get_final_transform().get_scale().y / viewport.global_canvas_transform.get_scale().y
	return height * viewport.scaling_3d_scale


func _rebuild() -> void:
	if not is_node_ready():
		return
	for part: GeometryInstance3D in _parts:
		remove_child(part)
		part.queue_free()
	_parts.clear()
	_ribbons.clear()
	var description: Dictionary = Assets.description()
	# "solid" is the opaque floor, and `fringes` counts the slabs of nap above it.
	_add_part(Assets.surface(), "solid", 1)
	_slabs = _add_part(Assets.surface(), "nap", int(description.detail.fringes))
	if description.fibres.has("pile"):
		_tufts = [_add_part(Assets.strip("pile"), "pile_cores", 1), _add_part(Assets.strip("pile"), "pile", 1)]
		_slabs.visible = false
	for kind: String in ["loft", "strays"]:
		var is_allowed: bool = quality == Quality.HIGH or not description.detail.fibres[kind].isHighOnly
		if description.fibres.has(kind) and is_allowed and (strays or kind != "strays"):
			_ribbons.append(_add_part(Assets.strip(kind), kind, 1))
	_apply()


## Adds a child that draws `copies` instances of `mesh` with the shader named `program`.
func _add_part(mesh: Mesh, program: String, copies: int) -> GeometryInstance3D:
	var part: GeometryInstance3D
	if copies == 1:
		part = MeshInstance3D.new()
		part.mesh = mesh
	else:
		part = MultiMeshInstance3D.new()
		part.multimesh = Assets.repeated(mesh, copies)
	part.material_override = Assets.material(program, quality == Quality.HIGH)
	part.custom_aabb = AABB(-Vector3.ONE * Assets.BOUNDS_RADII * radius, 2.0 * Vector3.ONE * Assets.BOUNDS_RADII * radius)
	# Transparent parts must be drawn in the order in which they were added.
	part.sorting_offset = 0.01 * radius * _parts.size()
	part.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	_parts.append(part)
	add_child(part, false, Node.INTERNAL_MODE_BACK)
	return part


## Returns whether a key of the finish may take this value. If it may not, this reports the reason.
func _accepts(key: String, value: Variant) -> bool:
	var rule: Dictionary = Assets.description().finish[key]
	if rule.isFixed and value != Assets.baked(key):
		push_warning("This bake is from before feltbake 1.2, so its %s cannot change: bake and export it again" % key)
		return false
	if rule.type == "number" and not (value >= rule.low and value <= rule.high):
		push_error("%s is %s; it must be a number from %s to %s" % [key, value, rule.low, rule.high])
		return false
	return true


## Packs the finish into the uniform uOwnFinish, which the shaders copy to the library's variable uFinish.
func _finish() -> Projection:
	var matrix := Projection.ZERO
	for key: String in FINISH_PROPERTIES:
		var rule: Dictionary = Assets.description().finish[key]
		var value: Variant = get(FINISH_PROPERTIES[key])
		var elements: Array = [value]
		if rule.type == "color":
			var color: Color = value
			# `fallback` names the key whose colour shows where this one is transparent.
			if rule.has("fallback"):
				color = get(FINISH_PROPERTIES[rule.fallback]).lerp(color, color.a)
			color = color.clamp().srgb_to_linear()
			elements = [color.r, color.g, color.b]
		for i: int in elements.size():
			var index: int = int(rule.offset) + i
			matrix[index >> 2][index & 3] = elements[i]
	return matrix


## Copies the properties to every part.
func _apply() -> void:
	var finish: Projection = _finish()
	var linear: Color = tint.srgb_to_linear()
	for part: GeometryInstance3D in _parts:
		part.layers = layers
		part.material_override.set_shader_parameter("uTint", Vector3(linear.r, linear.g, linear.b))
		part.material_override.set_shader_parameter("uOwnFinish", finish)
		part.material_override.set_shader_parameter("uTurn", spin * shutter)
	if not _parts.is_empty():
		_parts[0].cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_ON if cast_shadow \
				else GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
