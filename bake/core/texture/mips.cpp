// Implements MipChain, which builds mip levels one row at a time. A "plane" is one channel of a
// row. Each level's `sums` holds its planes weighted by texel area, and then one plane of those
// areas. withWidestVectors() runs its loops with the widest SIMD instructions that the CPU has.
#include "texture/mips.hpp"

#include <cmath>

#include "base/widest.hpp"
#include "texture/texel_kernels.hpp"

namespace feltbake {
namespace {

Planes planesOf(std::vector<float>& values, std::size_t width, int count) {
  Planes planes{};
  for (int c = 0; c < std::min(count, 4); ++c) planes[c] = &values[c * width];
  return planes;
}

/// Describes how a source texel overlaps the wider texels of the next mip level, along one axis.
struct Overlap {
  int cell;       // The first destination texel that the source texel touches.
  float weight;   // The fraction that lies in `cell`; the rest lies in the next texel.
  bool endsCell;  // Whether the source texel reaches the end of `cell`.
};

/// Returns the overlap of texel `index` when `from` texels are reduced to `to` texels.
Overlap overlapOf(int index, int from, int to) {
  const int cell = index * to / from;
  const int remaining = (cell + 1) * from - index * to;
  return {cell, static_cast<float>(std::min(remaining, to)) / static_cast<float>(to),
          remaining <= to};
}

/// Rescales normals, which are encoded as 0.5 + 0.5 * n, to unit length.
void renormalize(const Planes& planes, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const float x = planes[0][i] - 0.5F;
    const float y = planes[1][i] - 0.5F;
    // The bias makes normals that cancel out face outward.
    const float z = planes[2][i] - 0.5F + 1e-9F;
    const float scale = 0.5F / std::sqrt(x * x + y * y + z * z);
    planes[0][i] = 0.5F + x * scale;
    planes[1][i] = 0.5F + y * scale;
    planes[2][i] = 0.5F + z * scale;
  }
}

/// Recovers a direction from the double-angle vector in planes 2 and 3, and stores it in planes 0
/// and 1. The sign is chosen to agree with the mean vector that those planes held.
void halveAngles(const Planes& planes, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const float cos2 = planes[2][i];
    const float sin2 = planes[3][i];
    const float length = std::sqrt(cos2 * cos2 + sin2 * sin2) + 1e-9F;
    const float x = cos2 >= 0 ? length + cos2 : sin2;
    const float y = cos2 >= 0 ? sin2 : length - cos2;
    const float side = x * planes[0][i] + y * planes[1][i] < 0 ? -1.0F : 1.0F;
    const float scale = side / std::sqrt(x * x + y * y);
    planes[0][i] = x * scale;
    planes[1][i] = y * scale;
  }
}

}  // namespace

MipChain::MipChain(const TextureShape& shape, MipRule rule, Mapping mapping, float step,
                   RowSink sink)
    : format_(shape.format),
      rule_(rule),
      mapping_(mapping),
      step_(step),
      sink_(std::move(sink)),
      planes_((rule == MipRule::direction ? 4 : infoOf(shape.format).channels) + 1),
      means_(static_cast<std::size_t>(shape.width) * 4),
      encoded_(shape.rowBytes()) {
  for (int level = 0; level < shape.levels(); ++level) {
    const TextureShape size = shape.atLevel(level);
    levels_.push_back({size.width, size.height, 0,
                       std::vector<float>(static_cast<std::size_t>(size.width) * planes_)});
  }
}

void MipChain::addRows(ByteView rows) {
  for (std::size_t offset = 0; offset < rows.size(); offset += encoded_.size()) {
    loadWeightedRow(&rows[offset]);
    propagateRow(0);
  }
}

void MipChain::loadWeightedRow(const std::uint8_t* texels) {
  withWidestVectors([&] {
    Level& top = levels_[0];
    const auto width = static_cast<std::size_t>(top.width);
    const Planes planes = planesOf(top.sums, width, planes_);
    decodeTexels(format_, texels, width, planes);
    if (rule_ == MipRule::direction) {
      // Planes 2 and 3 get the cosine and sine of twice the angle, which opposite directions share.
      for (std::size_t i = 0; i < width; ++i) {
        planes[2][i] = planes[0][i] * planes[0][i] - planes[1][i] * planes[1][i];
        planes[3][i] = 2 * planes[0][i] * planes[1][i];
      }
    }
    const std::span<float> areas = std::span(top.sums).last(width);
    texelAreas(mapping_, top.row, top.height, areas);
    for (int c = 0; c + 1 < planes_; ++c) {
      for (std::size_t i = 0; i < width; ++i) planes[c][i] *= areas[i];
    }
  });
}

/// Adds the finished row of `level` to the next level, which may in turn finish one of its rows.
void MipChain::propagateRow(std::size_t level) {
  Level& from = levels_[level];
  if (level + 1 < levels_.size()) {
    Level& to = levels_[level + 1];
    const Overlap overlap = overlapOf(from.row, from.height, to.height);
    accumulateRow(from, overlap.weight, to);
    if (overlap.endsCell) {
      emitRow(level + 1);
      propagateRow(level + 1);
      std::fill(to.sums.begin(), to.sums.end(), 0.0F);
      if (overlap.weight < 1) accumulateRow(from, 1 - overlap.weight, to);
    }
  }
  from.row = (from.row + 1) % from.height;
}

void MipChain::accumulateRow(const Level& from, float weight, Level& to) const {
  if (from.width == 2 * to.width) {
    // Each destination texel receives `weight` times the sum of two adjacent source texels.
    addPairs(from.sums.data(), weight, to.sums.size(), to.sums.data());
    return;
  }
  for (int x = 0; x < from.width; ++x) {
    const Overlap overlap = overlapOf(x, from.width, to.width);
    for (int c = 0; c < planes_; ++c) {
      const float value = weight * from.sums[c * from.width + x];
      to.sums[c * to.width + overlap.cell] += overlap.weight * value;
      if (overlap.weight < 1)
        to.sums[c * to.width + overlap.cell + 1] += (1 - overlap.weight) * value;
    }
  }
}

void MipChain::emitRow(std::size_t level) {
  withWidestVectors([&] {
    const std::vector<float>& sums = levels_[level].sums;
    const auto width = static_cast<std::size_t>(levels_[level].width);
    const Planes means = planesOf(means_, width, 4);
    const float* areas = &sums[sums.size() - width];
    for (int c = 0; c + 1 < planes_; ++c) {
      for (std::size_t i = 0; i < width; ++i) means[c][i] = sums[c * width + i] / areas[i];
    }
    if (rule_ == MipRule::normal) renormalize(means, width);
    if (rule_ == MipRule::direction) halveAngles(means, width);
    roundToStep(std::span(means_).first(width * infoOf(format_).channels), step_);
    encodeTexels(format_, means, width, encoded_.data());
    sink_(static_cast<int>(level), ByteView(encoded_).first(width * infoOf(format_).texelBytes()));
  });
}

void buildMips(Texture& texture, MipRule rule, Mapping mapping, float step) {
  texture.levels.resize(1);
  texture.levels.resize(texture.shape.levels());
  MipChain chain(texture.shape, rule, mapping, step,
                 [&](int level, ByteView row) { append(texture.levels[level], row); });
  chain.addRows(texture.levels[0]);
}

}  // namespace feltbake
