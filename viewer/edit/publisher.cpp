#include "edit/publisher.hpp"

#include "core/baker.hpp"
#include "export/exports.hpp"
#include "job/bake_job.hpp"

namespace feltbake {
namespace {

struct Engine {
  const char* name;
  std::string (*write)(const ExportOptions&);
};
constexpr Engine kEngines[] = {{"gltf", exportGltf},
                               {"three", exportThree},
                               {"godot", exportGodot},
                               {"blender", exportBlender}};

}  // namespace

Names Publisher::engines() {
  Names names;
  for (const Engine& engine : kEngines) names.emplace_back(engine.name);
  return names;
}

fs::path Publisher::outputOf(const fs::path& folder, const std::string& engine) {
  const fs::path name = folder.has_filename() ? folder : folder.parent_path();
  return engine == "gltf" ? name.string() + ".glb" : name.string() + '-' + engine;
}

void Publisher::start(const Config& config, const fs::path& folder, const std::string& engine) {
  if (isBusy()) return;
  progress_ = 0;
  job_ = std::async(std::launch::async, [this, config, folder, engine] {
    BakeRequest request{config, folder};
    request.onProgress = [&](double share) {
      if (isCancelled_) throw BakeCancelled();
      progress_ = engine.empty() ? share : share / 2;
    };
    const BakeResult result = runBake(request);
    Names lines = result.notes;
    if (engine.empty())
      lines.push_back(fmt::format(
          fmt::runtime(result.wasUpToDate ? "{} is up to date" : "baked {}"), folder.string()));
    for (const Engine& known : kEngines) {
      if (known.name != engine) continue;
      ExportOptions options;
      options.bake = folder;
      options.output = outputOf(folder, engine);
      lines.push_back(fmt::format("wrote {}; {}", options.output, known.write(options)));
    }
    return join(lines, "\n");
  });
}

std::optional<Publisher::Outcome> Publisher::take() {
  if (!isBusy() || job_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
    return std::nullopt;
  try {
    return Outcome{job_.get()};
  } catch (const std::exception&) {
    return Outcome{currentError().what(), true};
  }
}

}  // namespace feltbake
