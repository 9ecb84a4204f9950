#include "export/common/pictures.hpp"

namespace feltbake {

Picture pictureOf(const Texture& texture, int channels) {
  const TextureShape& shape = texture.shape;
  Picture picture{shape.width, shape.height * shape.layers, channels, {}};
  const Bytes& texels = texture.levels[0];
  const std::size_t stride = infoOf(shape.format).texelBytes();
  picture.samples.reserve(texels.size() / stride * channels);
  for (std::size_t i = 0; i < texels.size(); i += stride) {
    for (int c = 0; c < channels; ++c) picture.samples.push_back(texels[i + c]);
  }
  return picture;
}

Picture planesOf(const Picture& picture) {
  Picture planes{picture.width, picture.height * picture.channels, 1, {}};
  planes.samples.reserve(picture.samples.size());
  for (int c = 0; c < picture.channels; ++c) {
    for (std::size_t i = c; i < picture.samples.size(); i += picture.channels)
      planes.samples.push_back(picture.samples[i]);
  }
  return planes;
}

Picture halved(const Picture& picture) {
  Picture half{picture.width / 2, picture.height / 2, picture.channels, {}};
  const std::size_t right = picture.channels;
  const std::size_t down = right * picture.width;
  for (int y = 0; y < half.height; ++y) {
    for (std::size_t i = 0; i < right * half.width; ++i) {
      const std::uint8_t* from = &picture.samples[2 * down * y + 2 * i - i % right];
      half.samples.push_back(static_cast<std::uint8_t>(
          (from[0] + from[right] + from[down] + from[down + right] + 2) / 4));
    }
  }
  return half;
}

}  // namespace feltbake
