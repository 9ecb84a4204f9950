// SVG through librsvg. With no base address it opens no file and fetches nothing, and leaves out
// whatever lies elsewhere; such a drawing is refused here, so that it is not printed in part.
#include <librsvg/rsvg.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "image/decoder.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kSpace = " \t\r\n";
constexpr std::size_t kNone = std::string_view::npos;

void refuseLink(std::string_view tag) {
  const std::size_t quote = tag.find_first_of("\"'", tag.find("href"));
  if (quote == kNone) return;
  std::string_view target = tag.substr(quote + 1, tag.find(tag[quote], quote + 1) - quote - 1);
  target.remove_prefix(std::min(target.find_first_not_of(kSpace), target.size()));
  if (target.empty() || target.starts_with('#') || target.starts_with("data:")) return;
  throw inputError("the SVG links to \"{}\", and no other file is read; embed it, or export a PNG",
                   target.substr(0, 200));
}

void checkSelfContained(std::string_view svg) {
  bool isInText = false;
  for (std::size_t at = svg.find('<'); at != kNone;) {
    const std::size_t end = svg.find(svg.substr(at, 4) == "<!--" ? "-->" : ">", at);
    if (end == kNone) return;
    const std::string_view tag = svg.substr(at + 1, end - at - 1);
    std::string_view name = tag.substr(0, tag.find_first_of(kSpace));
    name.remove_prefix(name.starts_with('/') ? 1 : 0);
    name.remove_prefix(name.find(':') + 1);
    if (contains({"image", "use", "feImage", "include"}, name)) refuseLink(tag);
    if (name == "text" || name == "flowRoot")
      isInText = !tag.starts_with('/') && !tag.ends_with('/');
    at = svg.find('<', end);
    if (isInText && svg.find_first_not_of(kSpace, svg.find('>', end) + 1) < at) {
      throw inputError(
          "the SVG has live text, which would print in whatever font a machine has; turn it into "
          "outlines: inkscape FILE --export-text-to-path -o logo.svg");
    }
  }
}

[[noreturn]] void fail(GError* error) {
  const std::string reason = error != nullptr ? error->message : "";
  g_clear_error(&error);
  throw damagedImage(reason);
}

class SvgDecoder : public ImageDecoder {
 public:
  SvgDecoder(ByteView file, const SizeChooser& chooseSize) {
    checkSelfContained(asText(file));
    GError* error = nullptr;
    svg_.reset(rsvg_handle_new_from_data(file.data(), file.size(), &error));
    if (!svg_) fail(error);
    rsvg_handle_set_dpi(svg_.get(), 96);
    findPage();
    const ImageSize size = chooseSize(page_.height / page_.width);
    header_.width = size[0];
    header_.height = size[1];
    header_.setChannels(4);
    header_.isPremultiplied = true;
  }

  void readRows(const TakeRow& take) override {
    const std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface(
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, header_.width, header_.height),
        cairo_surface_destroy);
    const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> pen(cairo_create(surface.get()),
                                                                 cairo_destroy);
    if (cairo_status(pen.get()) != CAIRO_STATUS_SUCCESS) throw std::bad_alloc();
    cairo_scale(pen.get(), header_.width / page_.width, header_.height / page_.height);
    const RsvgRectangle viewport{0, 0, page_.width, page_.height};
    GError* error = nullptr;
    if (rsvg_handle_render_document(svg_.get(), pen.get(), &viewport, &error) == FALSE) fail(error);
    cairo_surface_flush(surface.get());
    const std::uint8_t* bgra = cairo_image_surface_get_data(surface.get());
    std::vector<float> samples(4 * static_cast<std::size_t>(header_.width));
    for (int y = 0; y < header_.height;
         ++y, bgra += cairo_image_surface_get_stride(surface.get())) {
      for (std::size_t i = 0; i < samples.size(); ++i)
        samples[i] = static_cast<float>(bgra[i % 2 == 0 ? i ^ 2 : i]) / 255;
      take(y, samples);
    }
  }

 private:
  /// Its size, or else its view box, or else what it draws.
  void findPage() {
    if (rsvg_handle_get_intrinsic_size_in_pixels(svg_.get(), &page_.width, &page_.height) ==
        FALSE) {
      gboolean hasBox = FALSE;
      RsvgRectangle box{};
      rsvg_handle_get_intrinsic_dimensions(svg_.get(), nullptr, nullptr, nullptr, nullptr, &hasBox,
                                           &box);
      if (hasBox == FALSE) {
        const RsvgRectangle viewport{0, 0, 300, 150};  // as in a browser
        rsvg_handle_get_geometry_for_layer(svg_.get(), nullptr, &viewport, &box, nullptr, nullptr);
        box = {0, 0, box.x + box.width, box.y + box.height};
      }
      page_ = {0, 0, box.width, box.height};
    }
    const double tallness = page_.height / page_.width;
    if (!(page_.width > 0 && tallness > 1e-6 && tallness < 1e6))
      throw inputError("the SVG has no size; give it a viewBox");
  }

  std::unique_ptr<RsvgHandle, decltype(&g_object_unref)> svg_{nullptr, g_object_unref};
  RsvgRectangle page_{};
};

}  // namespace

ImageDecoder* feltbakeOpenSvg(const ByteView& file, const SizeChooser& chooseSize) {
  return new SvgDecoder(file, chooseSize);
}

}  // namespace feltbake
