#include "export/common/pictures.hpp"

namespace feltbake {

ByteImage toByteImage(const Texture& texture, int channels) {
  const TextureShape& shape = texture.shape;
  ByteImage image{shape.width, shape.height * shape.layers, channels, {}};
  const Bytes& texels = texture.levels[0];
  const std::size_t stride = infoOf(shape.format).texelBytes();
  image.samples.reserve(texels.size() / stride * channels);
  for (std::size_t i = 0; i < texels.size(); i += stride) {
    for (int c = 0; c < channels; ++c) image.samples.push_back(texels[i + c]);
  }
  return image;
}

ByteImage planesOf(const ByteImage& image) {
  ByteImage planes{image.width, image.height * image.channels, 1, {}};
  planes.samples.reserve(image.samples.size());
  for (int c = 0; c < image.channels; ++c) {
    for (std::size_t i = c; i < image.samples.size(); i += image.channels)
      planes.samples.push_back(image.samples[i]);
  }
  return planes;
}

ByteImage halved(const ByteImage& image) {
  ByteImage half{image.width / 2, image.height / 2, image.channels, {}};
  const std::size_t right = image.channels;
  const std::size_t down = right * image.width;
  for (int y = 0; y < half.height; ++y) {
    for (std::size_t i = 0; i < right * half.width; ++i) {
      const std::uint8_t* from = &image.samples[2 * down * y + 2 * i - i % right];
      half.samples.push_back(static_cast<std::uint8_t>(
          (from[0] + from[right] + from[down] + from[down + right] + 2) / 4));
    }
  }
  return half;
}

}  // namespace feltbake
