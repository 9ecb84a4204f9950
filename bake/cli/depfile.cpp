// Writes the depfile: a Makefile rule that tells a build tool which files a bake was made from.
#include "cli/depfile.hpp"

#include <set>

#include "job/protected_files.hpp"
#include "system/os.hpp"
#include "system/paths.hpp"
#include "system/process.hpp"

namespace feltbake {
namespace {

constexpr std::string_view kLinksFolderName = ".feltbake-links";

/// Returns whether Make, Ninja and CMake can all parse `path` in a depfile. A space is the only
/// special character that all three escape in the same way, and Ninja 1.11 cannot escape any of the
/// characters ;|'&"* at all.
bool isPortablePath(const fs::path& path) {
  // A drive's letter and colon need no escape.
  const std::string text = path.relative_path().generic_string();
  return !text.ends_with(' ') && std::all_of(text.begin(), text.end(), [](unsigned char character) {
    // Bytes above 127 belong to UTF-8 characters, which all three tools accept.
    return character > 127 || std::isalnum(character) != 0 ||
           std::string_view(" +,-./@_").find(static_cast<char>(character)) !=
               std::string_view::npos;
  });
}

/// Returns `path` escaped for a Makefile rule.
std::string escapeForMake(const fs::path& path) {
  std::string text = path.root_path().generic_string();
  for (const char character : path.relative_path().generic_string()) {
    if (character == '\n' || character == '\t')
      throw inputError("a depfile cannot name {}, because the path contains a line break or a tab",
                       path.string());
    if (character == '=') {
      // The function call hides the "=" until Make has decided that the line is not an assignment.
      text += "$(strip =)";
      continue;
    }
    if (std::string_view(" #:%*?").find(character) != std::string_view::npos) text += '\\';
    // Make scans the line twice for the ";" that starts a recipe, so it needs a double escape.
    if (character == ';') text += R"(\\\)";
    if (character == '$') text += '$';
    text += character;
  }
  return text;
}

/// Returns the folder for the links that stand in for inputs with unportable names.
///
/// The folder is normally next to the depfile and is given as an absolute path, because the build
/// tool may have a different working directory. A relative `target` shows that the working
/// directory is the same. In that case a relative path is used if the absolute one is unportable or
/// the depfile is a pipe or a device.
fs::path linksFolderFor(const fs::path& depfile, const fs::path& target) {
  fs::path absoluteFolder = realPathOf(fs::absolute(depfile).parent_path()) / kLinksFolderName;
  std::error_code ignored;
  const bool isStream = fs::is_other(depfile, ignored);
  if (!isStream && (isPortablePath(absoluteFolder) || target.is_absolute())) return absoluteFolder;
  const fs::path relativeFolder = absoluteFolder.lexically_proximate(fs::current_path());
  return !isStream && isPortablePath(relativeFolder) ? relativeFolder : fs::path(kLinksFolderName);
}

/// Creates a symbolic link to `input` with a portable name, and returns the link's path. Build
/// tools follow the link, so they see the modification time of `input`.
fs::path createPortableLink(const fs::path& input, const fs::path& folder) {
  // The link is named by the first 16 hexadecimal digits of the path's hash.
  fs::path link = folder / sha256(asBytes(input.string())).substr(0, 16);
  makeFolders(folder);
  std::error_code error;
  fs::create_symlink(input, link, error);
  if (error && !isSameFile(link, input)) {
    throw ioError("a depfile can name {} only through a link, and {} cannot be created: {}",
                  input.string(), link.string(), error.message());
  }
  return link;
}

/// Returns the real path of `given` or, if that file is missing, of its nearest existing ancestor.
/// The ancestor's modification time changes when the missing entry is created.
fs::path nearestExistingPath(const fs::path& given) {
  fs::path path = realPathOf(given);
  std::error_code ignored;
  while (!fs::exists(path, ignored) && path.has_relative_path()) path = path.parent_path();
  return path;
}

bool fileContentEquals(const fs::path& path, std::string_view text) {
  std::error_code ignored;
  return fs::file_size(path, ignored) == text.size() && asText(readFile(path, text.size())) == text;
}

}  // namespace

void writeDepfile(const fs::path& path, const fs::path& target, std::vector<fs::path> inputs) {
  // The baker's executable contains the presets, so it is an input too. Listing it also ensures
  // that the rule is never empty. Under CMake, Ninja treats an empty rule as a missing depfile, and
  // would bake again on every build.
  if (const fs::path baker = os::programPath(); !baker.empty()) inputs.push_back(baker);
  // check() throws if writing the depfile would overwrite an input or a file of the bake. `target`
  // is the bake's manifest.
  ProtectedFiles protectedFiles;
  protectedFiles.addSources(inputs);
  protectedFiles.addBake(openBake(target));
  protectedFiles.check(path);

  std::set<fs::path> watched;
  for (const fs::path& input : inputs) watched.insert(nearestExistingPath(input));
  std::string rule = escapeForMake(target.lexically_normal()) + ":";
  // An empty rule for each input lets Make continue after that input has been deleted.
  std::string emptyRules;
  for (const fs::path& input : watched) {
    const std::string name =
        escapeForMake(isPortablePath(input) || !os::kHasSymbolicLinks
                          ? input
                          : createPortableLink(input, linksFolderFor(path, target)));
    rule += " \\\n  " + name;
    emptyRules += name + ":\n";
  }
  // Writing the depfile updates its folder's modification time. If that folder is one of the
  // inputs, an unchanged depfile is left alone, so that it does not trigger another bake.
  const std::string text = rule + "\n" + emptyRules;
  const bool isFolderWatched = watched.contains(realPathOf(path).parent_path());
  if (!isFolderWatched || !fileContentEquals(path, text)) replaceFile(path, asBytes(text));
  for (const fs::path& input : watched) {
    if (fs::last_write_time(input) > fs::last_write_time(target))
      fs::last_write_time(target, fs::file_time_type::clock::now());
  }
}

}  // namespace feltbake
