#include "cli/depfile.hpp"

#include <set>

#include "job/protected_files.hpp"
#include "system/paths.hpp"
#include "system/process.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kLinksName = ".feltbake-links";

/// Whether Make, Ninja and CMake all read `path` back as it is. They share no way to escape
/// anything but a space, and Ninja 1.11 has none at all for ; | ' & " and *.
bool isPlain(const fs::path& path) {
  const std::string text = path.string();
  return !text.ends_with(' ') && std::all_of(text.begin(), text.end(), [](unsigned char letter) {
    return letter > 127 || std::isalnum(letter) != 0 ||
           std::string_view(" +,-./@_").find(static_cast<char>(letter)) != std::string_view::npos;
  });
}

/// As Make reads it.
std::string escaped(const fs::path& path) {
  std::string text;
  for (const char letter : path.string()) {
    if (letter == '\n' || letter == '\t')
      throw inputError("a depfile cannot name {}: it has a line break or a tab", path.string());
    if (letter == '=') {
      text += "$(strip =)";  // which hides it until the line is known to be no assignment
      continue;
    }
    if (std::string_view(" #:%*?").find(letter) != std::string_view::npos) text += '\\';
    if (letter == ';') text += R"(\\\)";  // Make looks for a recipe twice
    if (letter == '$') text += '$';
    text += letter;
  }
  return text;
}

/// Beside the depfile, by its absolute path: the build tool may not run where the baker does. But
/// it must if `target` is relative, which offers other ways to a plain name.
fs::path linksFolderFor(const fs::path& depfile, const fs::path& target) {
  fs::path beside = realPathOf(fs::absolute(depfile).parent_path()) / kLinksName;
  std::error_code absent;
  const bool isStream = fs::is_other(depfile, absent);
  if (!isStream && (isPlain(beside) || target.is_absolute())) return beside;
  const fs::path near = beside.lexically_proximate(fs::current_path());
  return !isStream && isPlain(near) ? near : fs::path(kLinksName);
}

/// A symbolic link to `input` with a plain name. Build tools take its time from the file itself.
fs::path standInFor(const fs::path& input, const fs::path& folder) {
  fs::path link = folder / sha256(asBytes(input.string())).substr(0, 16);
  makeFolders(folder);
  std::error_code error;
  fs::create_symlink(input, link, error);
  if (error && !isSameFile(link, input)) {
    throw ioError("a depfile can name {} only through a link, and {} cannot be made: {}",
                  input.string(), link.string(), error.message());
  }
  return link;
}

/// For a file that is missing, the folder whose time changes when it appears.
fs::path nearestThatExists(const fs::path& given) {
  fs::path path = realPathOf(given);
  std::error_code absent;
  while (!fs::exists(path, absent) && path.has_relative_path()) path = path.parent_path();
  return path;
}

bool holds(const fs::path& path, std::string_view text) {
  std::error_code absent;
  return fs::file_size(path, absent) == text.size() && asText(readFile(path, text.size())) == text;
}

}  // namespace

void writeDepfile(const fs::path& path, const fs::path& target, std::vector<fs::path> inputs) {
  // The baker holds the presets, so it is an input too. That also keeps the rule from being empty,
  // which Ninja, under CMake, takes for a missing depfile and bakes again on every build.
  if (const fs::path baker = programPath(); !baker.empty()) inputs.push_back(baker);
  ProtectedFiles protectedFiles;
  protectedFiles.addSources(inputs);
  protectedFiles.addBake(openBake(target));
  protectedFiles.check(path);

  std::set<fs::path> watched;
  for (const fs::path& input : inputs) watched.insert(nearestThatExists(input));
  std::string rule = escaped(target.lexically_normal()) + ":";
  std::string emptyRules;  // so that Make carries on when an input is deleted
  for (const fs::path& input : watched) {
    const std::string name =
        escaped(isPlain(input) ? input : standInFor(input, linksFolderFor(path, target)));
    rule += " \\\n  " + name;
    emptyRules += name + ":\n";
  }
  // Writing changes the time of the depfile's folder, which may be among the inputs.
  const std::string text = rule + "\n" + emptyRules;
  const bool isFolderWatched = watched.contains(realPathOf(path).parent_path());
  if (!isFolderWatched || !holds(path, text)) replaceFile(path, asBytes(text));
  for (const fs::path& input : watched) {
    if (fs::last_write_time(input) > fs::last_write_time(target))
      fs::last_write_time(target, fs::file_time_type::clock::now());
  }
}

}  // namespace feltbake
