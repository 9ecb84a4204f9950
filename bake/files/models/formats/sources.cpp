// Finds the files that a model refers to, and collects its images and the notes for the user.
// `leftOut_` lists the model's features that the bake ignores.
#include "models/formats/sources.hpp"

#include <charconv>

#include "images/decoder.hpp"

namespace feltbake::importing {
namespace {

void addOnce(std::vector<fs::path>& paths, const fs::path& path) {
  if (std::ranges::find(paths, path) == paths.end()) paths.push_back(path);
}

/// Returns the paths, relative to the model's folder, that `name` may refer to, most likely first.
std::vector<fs::path> candidatePaths(std::string name) {
  std::vector<fs::path> candidates = {name};
  std::ranges::replace(name, '\\', '/');
  if (name.starts_with("file://")) name.erase(0, std::string_view("file://").size());
  for (const std::string& spelling : {name, unescaped(name)}) {
    addOnce(candidates, spelling);
    for (std::size_t slash = spelling.find('/'); slash != std::string::npos;
         slash = spelling.find('/', slash + 1))
      addOnce(candidates, spelling.substr(slash + 1));
  }
  return candidates;
}

}  // namespace

std::string withoutFolder(const std::string& name) {
  return name.substr(name.find_last_of("/\\") + 1);
}

std::string unescaped(std::string_view uri) {
  std::string text;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    std::uint8_t byte = 0;
    const char* digits = uri.data() + i + 1;
    const bool isEscape = uri[i] == '%' && i + 2 < uri.size() &&
                          std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    text += isEscape ? static_cast<char>(byte) : uri[i];
    if (isEscape) i += 2;
  }
  return text;
}

Sources::Sources(const fs::path& model) : files_{model} {}

std::optional<fs::path> Sources::findInAnyCase(const fs::path& relative) const {
  fs::path path = modelPath().parent_path();
  std::error_code ignoredError;
  for (const fs::path& component : relative) {
    // The set is sorted, so the choice is the same on every file system.
    std::set<fs::path> spellings;
    if (!fs::exists(path / component, ignoredError)) {
      for (const auto& entry : fs::directory_iterator(path.empty() ? "." : path, ignoredError)) {
        const fs::path found = entry.path().filename();
        if (lowerCase(found.string()) == lowerCase(component.string())) spellings.insert(found);
      }
      if (spellings.empty()) return std::nullopt;
    }
    path /= spellings.empty() ? component : *spellings.begin();
  }
  return fs::is_regular_file(path, ignoredError) ? std::optional(path) : std::nullopt;
}

std::optional<ByteView> Sources::open(const std::string& name) {
  // `files_` lists every file read, starting with the model's own. It is empty for a model in
  // memory.
  if (files_.empty() || unescaped(name).find('\0') != std::string::npos) return std::nullopt;
  const std::vector<fs::path> candidates = candidatePaths(name);
  std::optional<fs::path> found;
  for (const fs::path& candidate : candidates) {
    if ((found = findInAnyCase(candidate))) break;
    addOnce(missing_, (modelPath().parent_path() / candidate).lexically_normal());
  }
  if (!found) found = findInAnyCase(fs::path("textures") / withoutFolder(name));
  if (!found) return std::nullopt;
  addOnce(files_, *found);
  return opened_.try_emplace(*found, *found, limits::kModelFileBytes).first->second.bytes();
}

int Sources::image(const std::string& key, const std::string& name,
                   const std::function<std::optional<ByteView>()>& load) {
  // `imageOf_` caches each key's index in `images_`. An unusable image stays at -1.
  const auto [entry, isNew] = imageOf_.emplace(key, -1);
  if (!isNew) return entry->second;
  std::optional<ByteView> bytes;
  try {
    bytes = load();
  } catch (const LfsPointerError&) {
    note(
        fmt::format("The model's image \"{}\" is left out: it is a Git LFS pointer. Fetch it with: "
                    "git lfs pull",
                    name));
    return -1;
  }
  if (!bytes) {
    note(fmt::format("The model's image \"{}\" is missing, so it is left out.", name));
    return -1;
  }
  try {
    // The bake stores these bytes, so a model must not be able to include an arbitrary file by
    // naming it as an image.
    imageFormatOf(*bytes);  // This throws unless the bytes are in a known image format.
  } catch (const Error& error) {
    note(fmt::format("The model's image \"{}\" is left out: {}.", name, error.what()));
    return -1;
  }
  images_.emplace_back(bytes->begin(), bytes->end());
  return entry->second = static_cast<int>(images_.size() - 1);
}

int Sources::imageFile(const std::string& name) {
  return image(name, withoutFolder(name), [&] { return open(name); });
}

void Sources::note(const std::string& sentence) {
  // The limit stops a problem that affects every material from hiding the other notes.
  constexpr std::size_t kMaxNotes = 20;
  if (contains(notes_, sentence) || notes_.size() > kMaxNotes) return;
  notes_.push_back(notes_.size() < kMaxNotes ? sentence : "The model has more such faults.");
}

ImportedModel Sources::finish(Model model) {
  if (!leftOut_.empty()) {
    const std::string parts = join({leftOut_.begin(), leftOut_.end()});
    if (model.triangles.empty()) {
      throw inputError(
          "the model is empty: it has no faces, and these parts are not read: {}; export it as a "
          "polygon mesh",
          parts);
    }
    notes_.push_back(fmt::format("These parts of the model are left out of the bake: {}.", parts));
  }
  model.images = std::move(images_);
  // packModel() serialises the model in feltbake's own format.
  return {packModel(model), std::move(files_), std::move(missing_), std::move(notes_)};
}

}  // namespace feltbake::importing
