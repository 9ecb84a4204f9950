// Selecting, dragging, sizing and turning decals in the picture.
#include <GLFW/glfw3.h>
#include <imgui.h>

#include <nlohmann/json.hpp>

#include "edit/editor.hpp"

namespace feltbake {
namespace {

ImVec2 pointOf(const Eigen::Vector2f& px, float panelWidth) {
  const ImGuiIO& io = ImGui::GetIO();
  return {(io.DisplaySize.x + panelWidth) / 2 + px.x() / io.DisplayFramebufferScale.x,
          io.DisplaySize.y / 2 - px.y() / io.DisplayFramebufferScale.y};
}

}  // namespace

bool Editor::isOverPanel(const Eigen::Vector2f& px) const {
  return pointOf(px, panelRight_).x < panelRight_;
}

double Editor::tallnessOf(std::size_t decal) const {
  return shown_.printShape(document_.config(), decal).tallness;
}

std::optional<Editor::Grip> Editor::gripAt(const Eigen::Vector2f& px) const {
  const std::vector<Decal>& decals = document_.config().decals;
  if (!view_ || isOverPanel(px)) return std::nullopt;
  std::optional<Grip> found;
  double foundWidthMm = 0;
  for (std::size_t i = 0; i < decals.size(); ++i) {
    const Decal printed = shown_.printed(document_.config(), i);
    const std::optional<std::size_t> print = view_->printAt(printed, tallnessOf(i), px);
    // Of several, the smallest: a large one can still be taken by its rim.
    if (!print || (found && printed.widthMm > foundWidthMm)) continue;
    found = {i, *print, px, view_->centrePx(decals[i], *print)};
    foundWidthMm = printed.widthMm;
  }
  return found;
}

bool Editor::pressMouse(const Eigen::Vector2f& px) {
  if (isOverPanel(px) || hasQuestion_ || controls_.isChoosing()) return true;
  grip_ = gripAt(px);
  if (!grip_) return false;
  revealsSelected_ = selected_ != grip_->decal;
  selected_ = grip_->decal;
  document_.endStep();
  return true;
}

void Editor::moveMouse(const Eigen::Vector2f& px) {
  constexpr float kSlackPx = 3;  // a click only selects
  if (!grip_) {
    hover_ = gripAt(px);
    return;
  }
  grip_->hasMoved |= (px - grip_->fromPx).norm() > kSlackPx;
  if (!grip_->hasMoved || !view_ || grip_->decal >= document_.config().decals.size()) return;
  const std::string prefix = fmt::format("decals.{}.", grip_->decal);
  const Decal moved = view_->moved(document_.config().decals[grip_->decal], grip_->print,
                                   grip_->centrePx + px - grip_->fromPx);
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
    const auto sized = [&](double mm) {
      return std::round(std::clamp(mm * std::pow(1.06, steps), 1.0, 2000.0) * 10) / 10;
    };
    document_.set(prefix + "widthMm", sized(decal.widthMm));
    if (decal.heightMm > 0) document_.set(prefix + "heightMm", sized(decal.heightMm));
  } else {
    document_.set(prefix + "angleDeg",
                  std::round(std::remainder(decal.angleDeg + 5 * steps, 360)) + 0.0);
  }
  sinceWheel_ = {};
  return true;
}

void Editor::drawOutlines() const {
  const std::vector<Decal>& decals = document_.config().decals;
  if (!view_) return;
  ImDrawList& pen = *ImGui::GetBackgroundDrawList();
  const float width = ImGui::GetFontSize() / 10;
  for (std::size_t i = 0; i < decals.size(); ++i) {
    if (selected_ != i && !(hover_ && hover_->decal == i)) continue;
    const int alpha = selected_ == i ? 230 : 110;
    const Decal printed = shown_.printed(document_.config(), i);
    for (const DecalView::Outline& outline : view_->outlines(printed, tallnessOf(i))) {
      // Dark under light, so that it shows on any felt.
      for (const int level : {0, 255}) {
        const DecalView::Corner* from = &outline.back();
        for (const DecalView::Corner& to : outline) {
          if (from->isSeen && to.isSeen) {
            pen.AddLine(pointOf(from->px, panelRight_), pointOf(to.px, panelRight_),
                        IM_COL32(level, level, level, level == 0 ? alpha / 2 : alpha),
                        level == 0 ? 2.2F * width : width);
          }
          from = &to;
        }
      }
    }
  }
  if (hover_ || grip_) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
}

}  // namespace feltbake
