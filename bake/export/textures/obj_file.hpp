#pragma once

#include "export/common/relief_mesh.hpp"

namespace feltbake {

/// Collects meshes as the objects of a Wavefront OBJ file.
class ObjWriter {
 public:
  /// `scale` converts millimetres to the file's units. The names must hold no white space.
  ObjWriter(std::string_view mtlFileName, double scale);

  void addMesh(const ReliefMesh& mesh, std::string_view objectName, std::string_view materialName);
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  double scale_;
  std::uint32_t vertexCount_ = 0;
  std::string text_;
};

}  // namespace feltbake
