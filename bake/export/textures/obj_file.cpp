#include "export/textures/obj_file.hpp"

#include "base/version.hpp"

namespace feltbake {

ObjWriter::ObjWriter(std::string_view mtlFileName, double scale)
    : scale_(scale), text_(fmt::format("# {}\nmtllib {}\n", kGenerator, mtlFileName)) {}

void ObjWriter::addMesh(const ReliefMesh& mesh, std::string_view objectName,
                        std::string_view materialName) {
  const auto out = std::back_inserter(text_);
  // Some importers split a file by its objects, and others by its groups.
  fmt::format_to(out, "o {0}\ng {0}\n", objectName);
  for (const Vector3f& positionMm : mesh.positionsMm) {
    const Vector3d position = positionMm.cast<double>() * scale_;
    fmt::format_to(out, "v {:.7f} {:.7f} {:.7f}\n", position.x(), position.y(), position.z());
  }
  // In OBJ, v increases upward.
  for (const Vector2f& uv : mesh.uvs) fmt::format_to(out, "vt {:.6f} {:.6f}\n", uv.x(), 1 - uv.y());
  for (const Vector3f& normal : mesh.normals)
    fmt::format_to(out, "vn {:.4f} {:.4f} {:.4f}\n", normal.x(), normal.y(), normal.z());
  fmt::format_to(out, "usemtl {}\ns 1\n", materialName);
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
    // Indices start at 1, and count every vertex in the file.
    const auto indexOf = [&](int corner) { return vertexCount_ + 1 + mesh.indices[i + corner]; };
    fmt::format_to(out, "f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n", indexOf(0), indexOf(1),
                   indexOf(2));
  }
  vertexCount_ += static_cast<std::uint32_t>(mesh.positionsMm.size());
}

}  // namespace feltbake
