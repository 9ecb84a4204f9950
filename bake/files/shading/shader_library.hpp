// Access to the GLSL files of shaders/, which are embedded in the programs.
#pragma once

#include <map>

#include "base/text.hpp"
#include "outputs/material.hpp"

namespace feltbake {

/// Returns the source of every file, keyed by its name without a folder, as an #include gives it.
const std::map<std::string, std::string>& shaderFiles();
const std::string& shaderFile(const std::string& name);

/// Returns `source` with each #include replaced by that file inside an include guard, and with
/// `defines` ("NAME" or "NAME VALUE") inserted after the first line.
std::string expandShader(std::string_view source, const Names& defines);

/// Generates material_fields.glsl: the material's structs, and the constants that the shaders share
/// with the C++ code.
std::string materialGlsl();

/// Returns the defines that compile `material` into a shader as constants.
Names materialDefines(const Material& material);

}  // namespace feltbake
