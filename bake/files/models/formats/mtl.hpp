#pragma once

#include "models/formats/sources.hpp"

namespace feltbake::importing {

/// A material of an OBJ model, as read from its MTL file.
struct MtlMaterial {
  ModelMaterial material;  ///< Everything except the image, which is loaded on first use.
  std::string imageName;   ///< The file name of the colour texture, if there is one.
  /// The scale and offset apply to OBJ's UVs, in which v increases upward.
  Vector2f uvScale = {1, 1};
  Vector2f uvOffset = Vector2f::Zero();
  Names leftOut;  ///< Unsupported features, which are reported if any face uses the material.
};
using MtlLibrary = std::map<std::string, MtlMaterial, std::less<>>;

/// Adds an MTL file's materials to `library`. An invalid colour produces a note instead of an
/// error.
void readMtl(ByteView file, MtlLibrary& library, Sources& sources);

/// Returns the rest of a line as a name, which may contain spaces or be in quotes.
std::string nameIn(std::string_view line);

}  // namespace feltbake::importing
