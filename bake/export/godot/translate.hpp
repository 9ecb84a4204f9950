// Translates GLSL ES into Godot's shading language, which is nearly a subset of it.
#pragma once

#include <map>
#include <string>

namespace feltbake {

/// Shader source code, keyed by file name.
using ShaderSources = std::map<std::string, std::string>;

/// Returns a .gdshaderinc file for each source, and two generated files. `wrapsTextures` says
/// whether the maps repeat or clamp at their edges.
///
/// Godot has no mutable global variables. Attributes, varyings, outputs and the uniforms marked
/// [per object] therefore become fields of one struct, `State`, which is passed to each function
/// that needs it. Each main() is renamed after its file: in march.frag, it becomes marchFrag().
/// Samples from a texture marked [sRGB] go through decodeSrgb().
///
/// `state.gdshaderinc` must be included first. It declares every struct, and the macros that carry
/// variables named gKept... from fragment() to light(): DECLARE_KEPT, KEEP_STATE and RECALL_STATE.
/// `varyings.gdshaderinc` must be included last. It defines SEND_STATE for vertex(), and
/// RECEIVE_STATE for fragment() and light().
ShaderSources translateForGodot(const ShaderSources& glsl, bool wrapsTextures);

/// Returns whether a sampler of the library becomes a layer of a texture array, which the defines
/// NAME_ARRAY and NAME_LAYER then identify. Arrays are needed because Godot 4.7's Compatibility
/// renderer leaves a material only 5 of the 16 texture units.
bool isLayered(const std::string& sampler);

}  // namespace feltbake
