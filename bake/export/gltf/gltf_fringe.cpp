#include "export/gltf/gltf_fringe.hpp"

#include <numeric>

#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "export/common/flat_felt.hpp"
#include "export/gltf/gltf_fuzz.hpp"

namespace feltbake {
namespace {

struct Veil {
  double loftBelow;  ///< share of the loft that lies under it
  double napsUp;     ///< its height in a bake with no loft, in thicknesses of the nap
  float opacity;     ///< on average
};

/// Chosen by eye, against feltview's outline.
constexpr std::array<Veil, 3> kVeils = {{{0.45, 0.3, 0.3F}, {0.8, 0.6, 0.17F}, {0.96, 1, 0.08F}}};
/// Opacity is rounded to multiples of this, which PNG packs far better.
constexpr float kOpacityStep = 12;
/// And colour to this.
constexpr int kColorStep = 8;
/// The share of the sky below which felt counts as hidden.
constexpr float kShutIn = 0.5F;
static_assert(kFringeVertexBytes == kVeils.size() * sizeof(Eigen::Vector3f));

std::array<double, kVeils.size()> heightsMm(const Bake& bake) {
  std::vector<std::uint8_t> steps;
  for (const LoftPoint& point : loadLoft(bake).points) steps.push_back(point.height);
  std::sort(steps.begin(), steps.end());
  std::array<double, kVeils.size()> heights{};
  for (std::size_t i = 0; i < heights.size(); ++i) {
    const auto rank =
        static_cast<std::size_t>(kVeils[i].loftBelow * static_cast<double>(steps.size()));
    heights[i] = std::max(kVeils[i].napsUp * bake.manifest.material.napHeightMm,
                          steps.empty() ? 0.0 : steps[rank] * double{kLoftHeightStepMm});
  }
  return heights;
}

/// White, and as opaque as the loft is at another place for each veil, so that no fibre shows
/// twice.
Picture veilPicture(const BakedSurface& surface, const Atlas& atlas, int width, std::size_t index) {
  FloatImage image(width, atlas.heightFor(width), 2);
  forEachRow(image.height, [&](int y) {
    for (int x = 0; x < width; ++x) {
      const Uv place = atlas.layoutAt({(x + 0.5) / width, (y + 0.5) / image.height});
      // On a model, another place would be another part.
      const double turned =
          place[0] + (surface.model() != nullptr ? 0 : 0.27 * static_cast<double>(index + 1));
      const Uv other = {turned - std::floor(turned), place[1]};
      // The seam that runs there must not show here.
      image.at(x, y, 0) =
          mix(surface.material().loftMeanCover, surface.value(MapId::loftCover, other),
              smoothstep(2.0F, 4.0F, std::abs(surface.value(MapId::seamDistance, other))));
      // It leaves print and the seam clear; and felt that is shut in, whose veil would stand out
      // black through the wall that hides it.
      image.at(x, y, 1) = clamp01(2 * surface.value(MapId::fiberDensity, place)) *
                          clamp01(1 - 1.5F * surface.value(MapId::inkMask, place)) *
                          smoothstep(0.0F, kShutIn, surface.value(MapId::aoDepth, place));
    }
  });
  const std::span<const float> cover(image.values.data(), image.pixels());
  const double mean =
      std::accumulate(cover.begin(), cover.end(), 0.0) / static_cast<double>(cover.size());
  Picture picture{width, image.height, 2, Bytes(2 * image.pixels(), 255)};
  for (std::size_t i = 0; i < cover.size(); ++i) {
    const float tufts = mean > 0 ? static_cast<float>(cover[i] / mean) : 1;
    const float opacity = clamp01(kVeils[index].opacity * tufts) * image.values[cover.size() + i];
    picture.samples[2 * i + 1] =
        static_cast<std::uint8_t>(kOpacityStep * std::round(252 * opacity / kOpacityStep));
  }
  return picture;
}

/// The loft's colour at a place, darkened in hollows.
Eigen::Vector3f colorAt(const BakedSurface& surface, const Uv& place) {
  const Material& material = surface.material();
  const std::array<float, 4> albedo = surface.sample(MapId::albedo, place);
  const float bare =
      clamp01(3 * (surface.value(MapId::inkMask, place) + surface.value(MapId::puttyMask, place)));
  LinearColor color{};
  for (int c = 0; c < 3; ++c) color[c] = mix(albedo[c], material.feltColor[c], bare);
  return Eigen::Vector3f(loftColor(material, color).data()) * surface.value(MapId::aoDepth, place);
}

BakedSurface surfaceForColors(const Bake& bake, int width) {
  return {bake, width, {MapId::albedo, MapId::inkMask, MapId::puttyMask, MapId::aoDepth}};
}

/// Returns the colour that they multiply. The material has most of it, as some engines leave vertex
/// colours off.
Eigen::Vector3f addVertexColors(GlbBuilder& glb, const Bake& bake, const ReliefMesh& mesh,
                                tinygltf::Primitive& primitive) {
  const BakedSurface surface = surfaceForColors(bake, bake.manifest.mesh ? 512 : 128);
  std::vector<Eigen::Vector3f> colors;
  Eigen::Vector3f brightest = Eigen::Vector3f::Constant(1e-3F);
  for (const Uv& place : mesh.places)
    brightest = brightest.cwiseMax(colors.emplace_back(colorAt(surface, place)));
  for (Eigen::Vector3f& color : colors) color = color.cwiseQuotient(brightest);
  primitive.attributes["COLOR_0"] = glb.addAttribute(colors);
  return brightest;
}

/// The white picture of a model's veil, in the loft's colours.
Picture dyed(const Picture& veil, const Bake& bake) {
  const BakedSurface surface = surfaceForColors(bake, veil.width);
  FloatImage image(veil.width, veil.height, 4);
  for (int y = 0; y < veil.height; ++y) {
    for (int x = 0; x < veil.width; ++x) {
      const Uv place = {(x + 0.5) / veil.width, (y + 0.5) / veil.height};
      const Eigen::Vector3f color = colorAt(surface, place);
      for (int c = 0; c < 3; ++c) image.at(x, y, c) = color[c];
      image.at(x, y, 3) = 1;
    }
  }
  Picture picture = pictureOf(encodeTexture(std::move(image), PixelFormat::rgba8Srgb), 4);
  for (std::size_t i = 0; i < picture.samples.size(); ++i) {
    const bool isAlpha = i % 4 == 3;
    const int value = picture.samples[i] * (isAlpha ? veil.samples[i / 2] : 255) / 255;
    const int step = isAlpha ? static_cast<int>(kOpacityStep) : kColorStep;
    picture.samples[i] = static_cast<std::uint8_t>(std::min((value + step / 2) / step * step, 255));
  }
  return picture;
}

}  // namespace

void addFringe(GlbBuilder& glb, const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas,
               const tinygltf::Primitive& felt, const FringeOptions& options) {
  const BakedSurface surface(
      bake, options.width * 4 / 3,
      {MapId::loftCover, MapId::seamDistance, MapId::fiberDensity, MapId::inkMask, MapId::aoDepth});
  tinygltf::Primitive primitive = felt;
  primitive.attributes.erase("TANGENT");
  const bool isDyed = options.colors == FringeColors::texture;
  const Eigen::Vector3f tint =
      isDyed ? Eigen::Vector3f::Ones() : addVertexColors(glb, bake, mesh, primitive);
  const auto pictureFor = [&](std::size_t index) {
    return veilPicture(surface, atlas, options.width, index);
  };
  // A model's veils differ only in opacity, so they can share the first one's picture.
  const int shared =
      isDyed ? glb.addTexture("fringe", pngFile(dyed(pictureFor(0), bake)), false) : -1;

  const auto heights = heightsMm(bake);
  for (std::size_t index = 0; index < kVeils.size(); ++index) {
    std::vector<Eigen::Vector3f> positions;
    positions.reserve(mesh.ups.size());
    for (std::size_t i = 0; i < mesh.ups.size(); ++i)
      positions.emplace_back((mesh.positionsMm[i] + mesh.ups[i] * heights[index]) *
                             options.metresPerMm);
    primitive.attributes["POSITION"] = glb.addAttribute(positions);
    const std::string name = fmt::format("fringe {}", index + 1);
    tinygltf::Material veil = matteMaterial();
    veil.pbrMetallicRoughness.baseColorFactor = {
        tint.x(), tint.y(), tint.z(), isDyed ? kVeils[index].opacity / kVeils[0].opacity : 1};
    veil.alphaMode = "BLEND";
    veil.pbrMetallicRoughness.baseColorTexture.index =
        isDyed ? shared : glb.addTexture(name, pngFile(pictureFor(index)), false);
    glb.addPart(name, primitive, veil);
  }
}

}  // namespace feltbake
