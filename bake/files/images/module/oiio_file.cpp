#include "images/module/oiio_file.hpp"

namespace feltbake {
namespace {

void setUpOnce() {
  static const bool done = [] {
    // The callers already run in parallel, and --threads must limit the total number of threads.
    OIIO::attribute("threads", 1);
    // The value -1 turns OpenEXR's thread pool off.
    OIIO::attribute("exr_threads", -1);
    // feltbake applies its own limits. OpenImageIO's would report a large image as damaged, so they
    // are set to 0, which means no limit.
    OIIO::attribute("limits:channels", 0);
    return OIIO::attribute("limits:imagesize_MB", 0);
  }();
  static_cast<void>(done);
}

}  // namespace

OiioFile::OiioFile(ByteView file, const std::string& format, const OIIO::ImageSpec& hints)
    : reader_(const_cast<std::uint8_t*>(file.data()), file.size()) {
  setUpOnce();
  input_ = OIIO::ImageInput::create(format);
  if (!input_) {
    // Fetching the error clears it.
    OIIO::geterror();
    throw inputError("this system's OpenImageIO reads no {} files; save it as a PNG",
                     format == "heif" ? "HEIC or AVIF" : format);
  }
  // A reader that cannot read from memory is given the path of a copy, `copy_`. Any other reader
  // needs only a placeholder name.
  const bool takesMemory = input_->supports("ioproxy") != 0 && input_->set_ioproxy(&reader_);
  OIIO::ImageSpec spec;
  if (!input_->open(takesMemory ? "image" : copy_.emplace(file).path(), spec, hints))
    throw damagedImage(input_->geterror());
}

int OiioFile::stripRows() const {
  const OIIO::ImageSpec& spec = input_->spec();
  return std::min(spec.tile_width > 0 ? spec.tile_height : 32, spec.height);
}

void OiioFile::readStrip(int top, int rows, int firstChannel, int channels, float* samples) const {
  const OIIO::ImageSpec& spec = input_->spec();
  const int part = input_->current_subimage();
  const int endChannel = firstChannel + channels;
  // The literal arguments select mip level 0 and the only depth slice, z = 0.
  const bool read =
      spec.tile_width > 0
          ? input_->read_tiles(part, 0, spec.x, spec.x + spec.width, top, top + rows, 0, 1,
                               firstChannel, endChannel, OIIO::TypeFloat, samples)
          : input_->read_scanlines(part, 0, top, top + rows, 0, firstChannel, endChannel,
                                   OIIO::TypeFloat, samples);
  // Reading a truncated JPEG succeeds, with grey for the missing rows, but sets an error.
  if (!read || input_->has_error()) throw damagedImage(input_->geterror());
}

}  // namespace feltbake
