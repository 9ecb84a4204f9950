// GLSL ES into Godot's shading language, which is the same but for what it lacks.
#pragma once

#include <map>
#include <string>

namespace feltbake {

/// By file name.
using ShaderSources = std::map<std::string, std::string>;

/// Gives a .gdshaderinc for each source, and `state.gdshaderinc`, which comes before them all.
///
/// Godot has no variables outside functions. So attributes, varyings, outputs and the uniforms
/// marked [per object] become fields of one struct, `State`, which is passed to each function that
/// needs it. main() in march.frag becomes marchFrag(). A sampler marked [sRGB] is read by
/// srgbLod().
///
/// `state.gdshaderinc` has every struct, and the macros that carry variables named gKept... from
/// fragment() to light(): DECLARE_KEPT, KEEP_STATE and RECALL_STATE. `varyings.gdshaderinc` comes
/// last, and has SEND_STATE for vertex() and RECEIVE_STATE for the other two.
ShaderSources translateForGodot(const ShaderSources& glsl, bool repeats);

/// Whether a sampler of the library becomes a layer of an array, which the defines NAME_ARRAY and
/// NAME_LAYER then give. Of 16 texture units, Godot 4.7's Compatibility renderer leaves a
/// material 5.
bool isLayered(const std::string& sampler);

}  // namespace feltbake
