// Implements the editor's mouse input, which selects, moves, scales and rotates decals in the
// viewport. In this file, a print is one appearance of a decal, such as its copy on the back of a
// ball, and the panel is the UI's. `view_` projects decals to the screen, and is empty while they
// cannot be picked. `preview_` describes the bake on screen, and `document_` is the config that is
// being edited.
#include <GLFW/glfw3.h>
#include <imgui.h>

#include <nlohmann/json.hpp>

#include "edit/editor.hpp"

namespace feltbake {
namespace {

/// Converts from pixels (from the image's centre, y up) to Dear ImGui's points (from the window's
/// top left, y down).
ImVec2 toImGuiPoint(const Eigen::Vector2f& px, float panelWidth) {
  const ImGuiIO& io = ImGui::GetIO();
  return {(io.DisplaySize.x + panelWidth) / 2 + px.x() / io.DisplayFramebufferScale.x,
          io.DisplaySize.y / 2 - px.y() / io.DisplayFramebufferScale.y};
}

}  // namespace

bool Editor::isOverPanel(const Eigen::Vector2f& px) const {
  return toImGuiPoint(px, panelRight_).x < panelRight_;
}

double Editor::heightOverWidthOf(std::size_t decal) const {
  return preview_.printShape(document_.config(), decal).aspect;
}

std::optional<Editor::DecalHit> Editor::pickDecal(const Eigen::Vector2f& px) const {
  const std::vector<Decal>& decals = document_.config().decals;
  if (!view_ || isOverPanel(px)) return std::nullopt;
  std::optional<DecalHit> found;
  double foundWidthMm = 0;
  for (std::size_t i = 0; i < decals.size(); ++i) {
    // This is the decal with the width and centre at which its image is really printed.
    const Decal printed = preview_.printed(document_.config(), i);
    const std::optional<std::size_t> print = view_->printAt(printed, heightOverWidthOf(i), px);
    // Where decals overlap, pick the smallest. A larger one can still be picked near its edge.
    if (!print || (found && printed.widthMm > foundWidthMm)) continue;
    // The fields are the decal, its print, the cursor's position and the print's centre on screen.
    found = {i, *print, px, view_->centrePx(decals[i], *print)};
    foundWidthMm = printed.widthMm;
  }
  return found;
}

bool Editor::pressMouse(const Eigen::Vector2f& px) {
  if (isOverPanel(px) || isPopupOpen_ || controls_.isFileChooserOpen()) return true;
  drag_ = pickDecal(px);
  if (!drag_) return false;
  shouldScrollToSelected_ = selected_ != drag_->decal;
  selected_ = drag_->decal;
  document_.endUndoStep();
  return true;
}

void Editor::moveMouse(const Eigen::Vector2f& px) {
  constexpr float kDragThresholdPx =
      3;  // A shorter movement counts as a click, which only selects.
  if (!drag_) {
    hover_ = pickDecal(px);
    return;
  }
  drag_->hasMoved |= (px - drag_->fromPx).norm() > kDragThresholdPx;
  if (!drag_->hasMoved || !view_ || drag_->decal >= document_.config().decals.size()) return;
  const std::string prefix = fmt::format("decals.{}.", drag_->decal);
  const Decal moved = view_->moved(document_.config().decals[drag_->decal], drag_->print,
                                   drag_->centrePx + px - drag_->fromPx);
  document_.set(prefix + "xMm", moved.xMm);
  document_.set(prefix + "yMm", moved.yMm);
}

bool Editor::scroll(double steps, int modifiers) {
  if (selected_ >= document_.config().decals.size() || !selected_ ||
      (modifiers & (GLFW_MOD_SHIFT | GLFW_MOD_CONTROL)) == 0) {
    return false;
  }
  const Decal decal = document_.config().decals[*selected_];
  const std::string prefix = fmt::format("decals.{}.", *selected_);
  if ((modifiers & GLFW_MOD_SHIFT) != 0) {
    constexpr double kScalePerStep = 1.06;
    constexpr double kMinSizeMm = 1;
    constexpr double kMaxSizeMm = 2000;
    const auto scaled = [&](double mm) {
      const double scaledMm =
          std::clamp(mm * std::pow(kScalePerStep, steps), kMinSizeMm, kMaxSizeMm);
      return std::round(scaledMm * 10) / 10;
    };
    document_.set(prefix + "widthMm", scaled(decal.widthMm));
    // A height of 0 means that the width alone sets the size.
    if (decal.heightMm > 0) document_.set(prefix + "heightMm", scaled(decal.heightMm));
  } else {
    constexpr double kDegreesPerStep = 5;
    // Adding 0.0 turns -0 into 0.
    document_.set(prefix + "angleDeg",
                  std::round(std::remainder(decal.angleDeg + kDegreesPerStep * steps, 360)) + 0.0);
  }
  // Restarting this stopwatch makes a run of wheel events count as one gesture.
  sinceWheel_ = {};
  return true;
}

void Editor::drawOutlines() const {
  const std::vector<Decal>& decals = document_.config().decals;
  if (!view_) return;
  ImDrawList& drawList = *ImGui::GetBackgroundDrawList();
  const float lineWidth = ImGui::GetFontSize() / 10;
  for (std::size_t i = 0; i < decals.size(); ++i) {
    if (selected_ != i && !(hover_ && hover_->decal == i)) continue;
    const int alpha = selected_ == i ? 230 : 110;
    const Decal printed = preview_.printed(document_.config(), i);
    for (const DecalView::Outline& outline : view_->outlines(printed, heightOverWidthOf(i))) {
      // Draw a wide black line under a thin white one, so that the outline shows on any colour.
      for (const int grey : {0, 255}) {
        const DecalView::OutlinePoint* from = &outline.back();
        for (const DecalView::OutlinePoint& to : outline) {
          if (from->isVisible && to.isVisible) {
            drawList.AddLine(toImGuiPoint(from->px, panelRight_), toImGuiPoint(to.px, panelRight_),
                             IM_COL32(grey, grey, grey, grey == 0 ? alpha / 2 : alpha),
                             grey == 0 ? 2.2F * lineWidth : lineWidth);
          }
          from = &to;
        }
      }
    }
  }
  if (hover_ || drag_) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
}

}  // namespace feltbake
