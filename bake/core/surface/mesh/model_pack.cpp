// The packed model format, in which a bake stores its model so that it can be baked again.
//
// Version 1 has no bodies, alpha modes, units or axes: its model is +Y up and in millimetres.
// Versions 1 and 2 have no parts. Version 4 has the same layout as version 3, and means that the
// images' metadata is ignored.
//
// A body is a set of vertices that one bone or animated node moves. A part is a named node or group
// of faces.
#include "surface/mesh/arrays.hpp"
#include "surface/mesh/model.hpp"

namespace feltbake {
namespace {

using namespace meshing;

constexpr std::string_view kModelMagic = "FELTMDL";
constexpr char kLatestVersion = '4';

/// Reads an enum, and throws if its value is beyond `last`, the last enumerator.
template <class Enum>
Enum readEnum(ByteReader& in, Enum last) {
  const auto value = in.read<Enum>();
  if (value > last) throw inputError("a material is damaged");
  return value;
}

Vector3f readVector(ByteReader& in) {
  return {in.read<float>(), in.read<float>(), in.read<float>()};
}

std::vector<ModelVertex> readVersion1Vertices(ByteReader& in) {
  struct Version1Vertex {
    Vector3f positionMm;
    Vector2f uv, imageUv;
    Vector3f color;
  };
  std::vector<Version1Vertex> stored;
  readArray(in, stored);
  std::vector<ModelVertex> vertices;
  for (const Version1Vertex& v : stored)
    vertices.push_back({v.positionMm, v.uv, v.imageUv, v.color});
  return vertices;
}

}  // namespace

Bytes packModel(const Model& model) {
  Bytes out(kModelMagic.begin(), kModelMagic.end());
  out.push_back(model.imageMetadata == ImageMetadata::ignore && !model.images.empty() ? '4' : '3');
  appendArray(out, model.vertices);
  appendArray(out, model.triangles);
  appendArray(out, model.materialOf);
  appendValue(out, static_cast<std::uint32_t>(model.materials.size()));
  for (const ModelMaterial& material : model.materials) {
    appendArray(out, material.name);
    appendValue(out, wordsOf<float>(material.color));
    appendValue(out, material.roughness);
    appendValue(out, material.source);
    appendValue(out, material.image);
    appendValue(out, material.wrap);
    appendValue(out, material.alpha);
    appendValue(out, material.alphaCutoff);
  }
  appendValue(out, static_cast<std::uint32_t>(model.images.size()));
  for (const Bytes& image : model.images) appendArray(out, image);
  appendValue(out, model.mmPerUnit);
  appendValue(out, wordsOf<float>(model.axes));
  appendValue(out, static_cast<std::uint32_t>(model.parts.size()));
  for (const ModelPart& part : model.parts) {
    appendArray(out, part.name);
    appendValue(out, part.parent);
  }
  appendArray(out, model.partOf);
  return out;
}

bool isPackedModel(ByteView bytes) {
  return asText(bytes).starts_with(kModelMagic);
}

Model unpackModel(ByteView bytes) {
  if (!isPackedModel(bytes)) throw inputError("it is not a model that feltbake packed");
  ByteReader in(bytes.subspan(kModelMagic.size()));
  const auto version = in.read<char>();
  const bool isVersion1 = version == '1';
  if (version < '1' || version > kLatestVersion)
    throw inputError("a newer feltbake packed this model");
  Model model;
  if (version == '4') model.imageMetadata = ImageMetadata::ignore;
  if (isVersion1) {
    model.vertices = readVersion1Vertices(in);
  } else {
    readArray(in, model.vertices);
  }
  readArray(in, model.triangles);
  readArray(in, model.materialOf);
  for (auto remaining = in.read<std::uint32_t>(); remaining > 0; --remaining) {
    ModelMaterial& material = model.materials.emplace_back();
    readArray(in, material.name);
    material.color = readVector(in);
    material.roughness = in.read<float>();
    // `source` says whether the colour is absent, one constant, or `painted` (an image or vertex
    // colours). Each readEnum() call passes its enum's last value.
    material.source = readEnum(in, ColorSource::painted);
    material.image = in.read<int>();
    for (ImageWrap& wrap : material.wrap) wrap = readEnum(in, ImageWrap::mirror);
    if (isVersion1) continue;
    material.alpha = readEnum(in, ImageAlpha::mask);
    material.alphaCutoff = in.read<float>();
  }
  for (auto remaining = in.read<std::uint32_t>(); remaining > 0; --remaining)
    readArray(in, model.images.emplace_back());
  if (!isVersion1) {
    model.mmPerUnit = in.read<double>();
    for (Vector3f& axis : model.axes) axis = readVector(in);
  }
  if (version >= '3') {
    for (auto remaining = in.read<std::uint32_t>(); remaining > 0; --remaining) {
      ModelPart& part = model.parts.emplace_back();
      readArray(in, part.name);
      part.parent = in.read<std::uint32_t>();
    }
    readArray(in, model.partOf);
  }
  if (in.remaining() > 0) throw inputError("there is extra data after the end of the model");
  checkModel(model);
  return model;
}

}  // namespace feltbake
