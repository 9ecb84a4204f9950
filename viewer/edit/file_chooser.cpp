#include "edit/file_chooser.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "edit/widgets.hpp"
#include "system/home.hpp"

namespace feltbake {

namespace fs = std::filesystem;

bool isOfKind(const fs::path& file, FileKind kind) {
  static const Names kBitmaps = {".png", ".jpg",  ".jpeg", ".jpe",  ".jfif", ".webp",
                                 ".tif", ".tiff", ".psd",  ".psb",  ".gif",  ".bmp",
                                 ".tga", ".heic", ".heif", ".avif", ".exr",  ".hdr"};
  const std::string extension = lowerCase(file.extension().string());
  if (kind == FileKind::font) return contains({".ttf", ".otf", ".ttc"}, extension);
  if (kind == FileKind::model)
    return contains({".glb", ".gltf", ".obj", ".fbx", ".stl", ".ply", ".dae"}, extension);
  return contains(kBitmaps, extension) || (kind == FileKind::image && extension == ".svg");
}

void FileChooser::open(FileKind kind, Callback onChosen) {
  kind_ = kind;
  onChosen_ = std::move(onChosen);
  shouldOpen_ = true;
  enterFolder(folder_);
}

void FileChooser::enterFolder(const fs::path& folder) {
  std::error_code ignored;
  folder_ = fs::weakly_canonical(fs::absolute(folder / "."), ignored);
  typedPath_ = (folder_ / "").string();
  entries_.clear();
  for (fs::directory_iterator entry(folder_, ignored), end; entry != end;
       entry.increment(ignored)) {
    const std::string name = entry->path().filename().string();
    const bool isFolder = entry->is_directory(ignored);
    if (!name.starts_with('.') && (isFolder || isOfKind(name, kind_)))
      entries_.push_back(name + (isFolder ? "/" : ""));
  }
  // Folders, whose names end with a slash, come first.
  std::sort(entries_.begin(), entries_.end(), [](const std::string& a, const std::string& b) {
    return std::pair(!a.ends_with('/'), lowerCase(a)) < std::pair(!b.ends_with('/'), lowerCase(b));
  });
  entries_.insert(entries_.begin(), "../");
}

void FileChooser::choose(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) return enterFolder(path);
  if (!fs::exists(path, ignored)) return;
  onChosen_(path.string());
  ImGui::CloseCurrentPopup();
}

void FileChooser::draw() {
  // An em is the font size, in which the dialogue is measured.
  const float em = ImGui::GetFontSize();
  if (!beginDialogue("Choose a file", std::exchange(shouldOpen_, false))) {
    onChosen_ = nullptr;
    return;
  }
  const float width = std::min(32 * em, ImGui::GetIO().DisplaySize.x - 3 * em);
  ImGui::SetNextItemWidth(width);
  std::string chosen;
  if (inputText("##path", typedPath_, ImGuiInputTextFlags_EnterReturnsTrue))
    chosen = expandHome(typedPath_);
  ImGui::BeginChild("files", {width, std::min(18 * em, ImGui::GetIO().DisplaySize.y - 8 * em)});
  for (const std::string& entry : entries_) {
    if (selectableText(entry, false)) chosen = entry;
  }
  ImGui::EndChild();
  if (!chosen.empty()) choose(folder_ / chosen);
  if (ImGui::Button("Cancel") || isEscapePressed()) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

}  // namespace feltbake
