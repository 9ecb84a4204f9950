@tool
extends Node3D
## feltbake's felt, drawn by the same shaders as feltview. In metres, centred on its origin.

const Assets := preload("assets.gd")

enum Quality { STANDARD, HIGH }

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
		if _takes("felt.color", value):
			felt_color = value
			_apply()
## Of the panel that holds -Z. As far as it is transparent, that panel has [member felt_color].
@export var back_color: Color = Assets.baked("felt.backColor"):
	set(value):
		if _takes("felt.backColor", value):
			back_color = value
			_apply()
@export_color_no_alpha var seam_color: Color = Assets.baked("seam.color"):
	set(value):
		if _takes("seam.color", value):
			seam_color = value
			_apply()
## From new (0), through fluffed (0.5), to dead and bald (1).
@export_range(0.0, 1.0) var wear: float = Assets.baked("wear.amount"):
	set(value):
		if _takes("wear.amount", value):
			wear = value
			_apply()
## How much dirt the wear brings.
@export_range(0.0, 4.0) var dirt: float = Assets.baked("wear.dirt"):
	set(value):
		if _takes("wear.dirt", value):
			dirt = value
			_apply()
## Powder, such as clay, on a ball of any wear.
@export_range(0.0, 1.0) var dust: float = Assets.baked("wear.dust"):
	set(value):
		if _takes("wear.dust", value):
			dust = value
			_apply()
## Of the dirt and the dust.
@export_color_no_alpha var dirt_color: Color = Assets.baked("wear.dirtColor"):
	set(value):
		if _takes("wear.dirtColor", value):
			dirt_color = value
			_apply()
## From dry (0) to soaked (1).
@export_range(0.0, 1.0) var wet: float = Assets.baked("wet.amount"):
	set(value):
		if _takes("wet.amount", value):
			wet = value
			_apply()

@export_group("Spin")
## In radians a second, in the world's frame. It blurs a ball, and does not turn it.
@export var spin: Vector3 = Vector3.ZERO:
	set(value):
		spin = value
		_apply()
## How long the shutter is open, in seconds.
@export_range(0.0, 0.1, 0.0001, "or_greater") var shutter: float = 1.0 / 120.0:
	set(value):
		shutter = value
		_apply()

## In metres; half the side of a swatch or a model.
var radius: float:
	get:
		return Assets.description().sizeMm / 2000.0

## From the inside out. They are internal, so no scene saves them or their textures.
var _parts: Array[GeometryInstance3D] = []
var _ribbons: Array[GeometryInstance3D] = []
## The outline is one or the other. Only a model with long pile or thick felt has tufts.
var _slabs: GeometryInstance3D
var _tufts: Array[GeometryInstance3D] = []


func _ready() -> void:
	_rebuild()


func _process(_delta: float) -> void:
	var description: Dictionary = Assets.description()
	var is_smeared: bool = description.isBall and 1000.0 * radius * spin.length() * shutter > description.detail.ribbonsSmearedMm
	var is_near: bool = _size_px() >= description.detail.impostorBelowPx
	for part: GeometryInstance3D in _ribbons:
		part.visible = is_near and not is_smeared
	for part: GeometryInstance3D in _tufts:
		part.visible = _size_px() >= description.detail.pileFromPx
		_slabs.visible = not part.visible


## Its width on screen. The editor's own cameras are not asked.
func _size_px() -> float:
	var camera: Camera3D = get_viewport().get_camera_3d()
	if camera == null or Engine.is_editor_hint():
		return INF
	var scales: Vector3 = global_basis.get_scale().abs()
	var half: float = Assets.description().detail.ballMm / 2000.0
	var px: float = half * scales[scales.max_axis_index()] * absf(camera.get_camera_projection().y.y) \
			* get_viewport().get_visible_rect().size.y
	if camera.projection == Camera3D.PROJECTION_ORTHOGONAL:
		return px
	return px / camera.global_position.distance_to(global_position)


func _rebuild() -> void:
	if not is_node_ready():
		return
	for part: GeometryInstance3D in _parts:
		remove_child(part)
		part.queue_free()
	_parts.clear()
	_ribbons.clear()
	var description: Dictionary = Assets.description()
	_add_part(Assets.surface(), "solid", 1)
	_slabs = _add_part(Assets.surface(), "nap", int(description.detail.fringes))
	if description.fibres.has("pile"):
		_tufts = [_add_part(Assets.strip("pile"), "pile_cores", 1), _add_part(Assets.strip("pile"), "pile", 1)]
		_slabs.visible = false
	for kind: String in ["loft", "strays"]:
		if description.fibres.has(kind) and (strays if kind == "strays" else quality == Quality.HIGH):
			_ribbons.append(_add_part(Assets.strip(kind), kind, 1))
	_apply()


func _add_part(mesh: Mesh, program: String, copies: int) -> GeometryInstance3D:
	var part: GeometryInstance3D
	if copies == 1:
		part = MeshInstance3D.new()
		part.mesh = mesh
	else:
		part = MultiMeshInstance3D.new()
		part.multimesh = Assets.repeated(mesh, copies)
	part.material_override = Assets.material(program, quality == Quality.HIGH)
	part.custom_aabb = AABB(-Vector3.ONE * Assets.REACH * radius, 2.0 * Vector3.ONE * Assets.REACH * radius)
	part.sorting_offset = 0.01 * radius * _parts.size()
	part.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	_parts.append(part)
	add_child(part, false, Node.INTERNAL_MODE_BACK)
	return part


## Whether the finish can take that value; if not, it says why.
func _takes(key: String, value: Variant) -> bool:
	var about: Dictionary = Assets.description().finish[key]
	if about.isFixed and value != Assets.baked(key):
		push_warning("This bake is from before feltbake 1.2, so its %s cannot change: bake and export it again" % key)
		return false
	if about.has("low") and not (value >= about.low and value <= about.high):
		push_error("%s is %s; it must be a number from %s to %s" % [key, value, about.low, about.high])
		return false
	return true


## The uniform uFinish of shaders/live.glsl.
func _finish() -> Projection:
	var column := func(color: Color, amount: float) -> Vector4:
		var linear: Color = color.clamp().srgb_to_linear()
		return Vector4(linear.r, linear.g, linear.b, amount)
	return Projection(column.call(felt_color, wear), column.call(felt_color.lerp(back_color, back_color.a), dirt),
			column.call(seam_color, dust), column.call(dirt_color, wet))


func _apply() -> void:
	var linear: Color = tint.srgb_to_linear()
	for part: GeometryInstance3D in _parts:
		part.layers = layers
		part.material_override.set_shader_parameter("uTint", Vector3(linear.r, linear.g, linear.b))
		part.material_override.set_shader_parameter("uOwnFinish", _finish())
		part.material_override.set_shader_parameter("uTurn", spin * shutter)
	if not _parts.is_empty():
		_parts[0].cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_ON if cast_shadow \
				else GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
