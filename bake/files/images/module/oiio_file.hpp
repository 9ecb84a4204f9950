#pragma once

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include "images/decoder.hpp"
#include "system/memory_file.hpp"

namespace feltbake {

/// A file in memory, open in OpenImageIO's reader for `format`. Its bytes must outlive this.
class OiioFile {
 public:
  OiioFile(ByteView file, const std::string& format, const OIIO::ImageSpec& hints);

  OIIO::ImageInput* operator->() const { return input_.get(); }

  /// How many rows readStrip() should be asked for at a time.
  [[nodiscard]] int stripRows() const;
  /// Interleaved samples of the current part's data window. `top` is a whole number of strips down.
  void readStrip(int top, int rows, int firstChannel, int channels, float* samples) const;

 private:
  OIIO::Filesystem::IOMemReader reader_;
  std::optional<MemoryFile> copy_;  ///< for a reader that takes only a path
  std::unique_ptr<OIIO::ImageInput> input_;
};

}  // namespace feltbake
