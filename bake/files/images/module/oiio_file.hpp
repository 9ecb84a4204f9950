#pragma once

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include "images/decoder.hpp"
#include "system/temporary_file.hpp"

namespace feltbake {

/// Opens a file in memory with OpenImageIO's reader for `format`. The file's bytes must outlive
/// this object.
class OiioFile {
 public:
  /// `hints` holds the reader's configuration options, and does not describe the image.
  OiioFile(ByteView file, const std::string& format, const OIIO::ImageSpec& hints);

  OIIO::ImageInput* operator->() const { return input_.get(); }

  /// Returns the number of rows to request from readStrip() at a time.
  [[nodiscard]] int stripRows() const;
  /// Reads interleaved samples from the current part's data window. `top` must be the first row of
  /// a strip.
  void readStrip(int top, int rows, int firstChannel, int channels, float* samples) const;

 private:
  OIIO::Filesystem::IOMemReader reader_;
  std::optional<TemporaryFile> copy_;  ///< A copy of the file, for a reader that needs a path.
  std::unique_ptr<OIIO::ImageInput> input_;
};

}  // namespace feltbake
