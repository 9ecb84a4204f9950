#include "mesh/model.hpp"

#include "mesh/arrays.hpp"
#include "mesh/distinct.hpp"

namespace feltbake {
namespace {

using namespace meshing;

constexpr std::string_view kMagic = "FELTMDL1";
/// Of its size: less than a print's layer on anything that one could hold.
constexpr float kThinnest = 1e-4F;

Box boxOfFaces(const Model& model) {
  Box box;
  for (const Triangle& triangle : model.triangles)
    box.add(boxOf(cornersOf(model.vertices, triangle, &ModelVertex::positionMm)));
  return box;
}

/// Each step takes the vertex farthest from the point, line and plane of those before.
bool isFlat(const Model& model, float sizeMm) {
  std::vector<Vec3> axes;
  for (int step = 0; step < 3; ++step) {
    Vec3 farthest;
    for (const ModelVertex& vertex : model.vertices) {
      Vec3 offset = vertex.positionMm - model.vertices[0].positionMm;
      for (const Vec3 axis : axes) offset = flattened(offset, axis);
      if (dot(offset, offset) > dot(farthest, farthest)) farthest = offset;
    }
    if (length(farthest) < kThinnest * sizeMm) return true;
    axes.push_back(unitOr(farthest, {}));
  }
  return false;
}

template <class Enum>
Enum readEnum(ByteReader& in, Enum last) {
  const auto value = in.read<Enum>();
  if (value > last) throw inputError("a material is damaged");
  return value;
}

}  // namespace

void checkModel(const Model& model) {
  checkTriangleCount(model.triangles.size());
  checkTriangles(model.vertices, model.triangles);
  if (model.materialOf.size() != model.triangles.size() ||
      *std::max_element(model.materialOf.begin(), model.materialOf.end()) >= model.materials.size())
    throw inputError("a face has no material");
  for (const ModelMaterial& material : model.materials) {
    if (material.image < -1 || material.image >= static_cast<int>(model.images.size()) ||
        !std::isfinite(length(material.color) + material.roughness))
      throw inputError("the material \"{}\" is damaged", material.name);
  }
}

double sizeOf(const Model& model) {
  return boxOfFaces(model).longestSide();
}

void fitModel(Model& model, double sizeMm) {
  checkModel(model);
  const Box box = boxOfFaces(model);
  const double size = box.longestSide();
  if (!std::isfinite(size + length(box.centre()))) throw inputError("the model is too far flung");
  if (size == 0) throw inputError("the model is flat: all of it is at one point");
  const bool fits = std::abs(size - sizeMm) + length(box.centre()) < 1e-6 * sizeMm;
  Distinct<ModelVertex> distinct;
  std::vector<std::uint32_t> renamed(model.vertices.size(), kNone);
  for (Triangle& triangle : model.triangles) {
    for (std::uint32_t& index : triangle) {
      if (renamed[index] == kNone) {
        ModelVertex vertex = model.vertices[index];
        const Vec3 p = vertex.positionMm - box.centre();
        const double scale = sizeMm / size;
        if (!fits) vertex.positionMm = toVec3({p.x * scale, p.y * scale, p.z * scale});
        renamed[index] = distinct.add(vertex);
      }
      index = renamed[index];
    }
  }
  model.vertices = std::move(distinct.values);
  if (isFlat(model, static_cast<float>(sizeMm))) {
    throw inputError(
        "the model is flat: all of it lies in one plane. Give it a thickness, or bake a swatch "
        "with mapping=tile");
  }
}

Bytes packModel(const Model& model) {
  Bytes out(kMagic.begin(), kMagic.end());
  appendArray(out, model.vertices);
  appendArray(out, model.triangles);
  appendArray(out, model.materialOf);
  appendValue(out, static_cast<std::uint32_t>(model.materials.size()));
  for (const ModelMaterial& material : model.materials) {
    appendArray(out, material.name);
    appendValue(out, material.color);
    appendValue(out, material.roughness);
    appendValue(out, material.source);
    appendValue(out, material.image);
    appendValue(out, material.wrap);
  }
  appendValue(out, static_cast<std::uint32_t>(model.images.size()));
  for (const Bytes& image : model.images) appendArray(out, image);
  return out;
}

bool isPackedModel(ByteView bytes) {
  return asText(bytes).starts_with(kMagic);
}

Model unpackModel(ByteView bytes) {
  if (!isPackedModel(bytes)) throw inputError("it is not a model that feltbake packed");
  ByteReader in(bytes.subspan(kMagic.size()));
  Model model;
  readArray(in, model.vertices);
  readArray(in, model.triangles);
  readArray(in, model.materialOf);
  for (auto left = in.read<std::uint32_t>(); left > 0; --left) {
    ModelMaterial& material = model.materials.emplace_back();
    readArray(in, material.name);
    material.color = {in.read<float>(), in.read<float>(), in.read<float>()};
    material.roughness = in.read<float>();
    material.source = readEnum(in, ColorSource::painted);
    material.image = in.read<int>();
    for (ImageWrap& wrap : material.wrap) wrap = readEnum(in, ImageWrap::mirror);
  }
  for (auto left = in.read<std::uint32_t>(); left > 0; --left)
    readArray(in, model.images.emplace_back());
  if (in.remaining() > 0) throw inputError("there are bytes past the model's end");
  checkModel(model);
  return model;
}

}  // namespace feltbake
