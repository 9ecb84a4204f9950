// Runs the editor's Bake and Export buttons on a background thread.
#include "edit/publisher.hpp"

#include "baker/baker.hpp"
#include "export/textures/texture_set.hpp"
#include "job/bake_job.hpp"

namespace feltbake {
namespace {

struct Engine {
  const char* name;
  const char* suffix;  ///< What is added to the name of the bake's folder, to name the export.
  bool hasTiers;
  ExportResult (*write)(const ExportOptions&);
};

template <TextureTarget Target>
ExportResult exportTexturesFor(const ExportOptions& given) {
  ExportOptions options = given;
  options.target = Target;
  options.segments = kTextureSetSegments;
  return exportTextures(options);
}

constexpr Engine kEngines[] = {
    {"gltf", ".glb", true, exportGltf},
    {"three", "-three", true, exportThree},
    {"godot", "-godot", true, exportGodot},
    {"blender", "-blender", false, exportBlender},
    {"usd", ".usdz", true, exportUsd},
    {"unity", "-unity", false, exportTexturesFor<TextureTarget::unity>},
    {"unreal", "-unreal", false, exportTexturesFor<TextureTarget::unreal>}};

const Engine& engineNamed(const std::string& name) {
  const Engine* engine = std::ranges::find(kEngines, name, &Engine::name);
  if (engine == std::end(kEngines)) throw inputError("there is no export for {}", name);
  return *engine;
}

}  // namespace

Names Publisher::engines() {
  Names names;
  for (const Engine& engine : kEngines) names.emplace_back(engine.name);
  return names;
}

Names Publisher::tiersOf(const std::string& engine) {
  return engineNamed(engine).hasTiers ? namesOf(Tier{}) : Names{};
}

fs::path Publisher::outputOf(const fs::path& folder, const std::string& engine) {
  const fs::path name = folder.has_filename() ? folder : folder.parent_path();
  return name.string() + engineNamed(engine).suffix;
}

void Publisher::request(Job job) {
  std::erase_if(queue_, [&](const Job& earlier) {
    return earlier.folder == job.folder && earlier.engine == job.engine;
  });
  queue_.push_back(std::move(job));
  startNext();
}

/// `job_` is the future of the running job, and `queue_` holds the jobs that wait.
void Publisher::startNext() {
  if (isBusy() || queue_.empty()) return;
  progress_ = 0;
  job_ = std::async(std::launch::async, [this, job = queue_.front()] { return run(job); });
  queue_.pop_front();
}

std::string Publisher::run(const Job& job) {
  // A blank decal, which has no image or text to print, is left out.
  BakeRequest request{withoutBlankDecals(job.config), job.folder};
  request.configFiles = job.configFiles;
  request.onProgress = [&](double fraction) {
    if (isCancelled_) throw BakeCancelled();
    // When an export follows, the bake fills only the first half of the progress bar.
    progress_ = job.engine.empty() ? fraction : fraction / 2;
  };
  const BakeResult result = runBake(request);
  Names lines = result.notes;
  if (job.engine.empty()) {
    lines.push_back(fmt::format(fmt::runtime(result.wasUpToDate ? "{} is up to date" : "baked {}"),
                                job.folder.string()));
  } else {
    ExportOptions options;
    options.bake = job.folder.string();
    options.output = outputOf(job.folder, job.engine).string();
    if (contains(tiersOf(job.engine), job.tier)) options.tier = enumNamed<Tier>(job.tier);
    options.onNote = [&](const std::string& note) { lines.push_back(note); };
    const std::string usageHint = engineNamed(job.engine).write(options).advice;
    lines.push_back(fmt::format("wrote {}; {}", options.output, usageHint));
  }
  return join(lines, "\n");
}

std::optional<Publisher::Outcome> Publisher::take() {
  if (!isBusy() || job_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
    return std::nullopt;
  Outcome outcome;
  try {
    outcome = {job_.get()};
  } catch (const std::exception&) {
    outcome = {currentError().what(), /*hasFailed=*/true};
  }
  startNext();
  return outcome;
}

}  // namespace feltbake
