// The GLSL of shaders/, as built into the programs.
#pragma once

#include <map>

#include "base/text.hpp"
#include "outputs/material.hpp"

namespace feltbake {

/// Every file, by its name without a folder, as an #include gives it.
const std::map<std::string, std::string>& shaderFiles();
const std::string& shaderFile(const std::string& name);

/// A shader with its #include lines replaced, each file once, and with `defines` ("NAME" or
/// "NAME VALUE") after its first line.
std::string expandShader(std::string_view source, const Names& defines);

/// material_fields.glsl, from the table of material fields and the levels of detail.
std::string materialGlsl();

/// The defines that compile `material` into a shader.
Names materialDefines(const Material& material);

}  // namespace feltbake
