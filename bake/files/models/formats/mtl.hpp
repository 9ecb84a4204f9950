#pragma once

#include "models/formats/sources.hpp"

namespace feltbake::importing {

/// A material of an OBJ model, as its MTL file gives it.
struct MtlMaterial {
  ModelMaterial material;  ///< all but its image
  std::string imageName;
  Vector2f uvScale = {1, 1};  ///< with v running up
  Vector2f uvOffset = Vector2f::Zero();
  Names leftOut;  ///< for Sources::leaveOut(), if a face has it
};
using MtlLibrary = std::map<std::string, MtlMaterial, std::less<>>;

/// Adds a file's materials. A line that makes no sense gets a note.
void readMtl(ByteView file, MtlLibrary& library, Sources& sources);

/// The rest of a line as a name, which may hold spaces, or be in quotes.
std::string nameIn(std::string_view line);

}  // namespace feltbake::importing
