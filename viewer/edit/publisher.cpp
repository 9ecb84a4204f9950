// Runs the editor's Bake and Export buttons on a background thread.
#include "edit/publisher.hpp"

#include "baker/baker.hpp"
#include "export/exports.hpp"
#include "job/bake_job.hpp"

namespace feltbake {
namespace {

struct Engine {
  const char* name;
  // This exports a bake, and returns a hint on how to use the result.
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

Names Publisher::tiersOf(const std::string& engine) {
  return engine == "blender" ? Names{} : namesOf(Tier{});
}

fs::path Publisher::outputOf(const fs::path& folder, const std::string& engine) {
  const fs::path name = folder.has_filename() ? folder : folder.parent_path();
  return engine == "gltf" ? name.string() + ".glb" : name.string() + '-' + engine;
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
  if (job.engine.empty())
    lines.push_back(fmt::format(fmt::runtime(result.wasUpToDate ? "{} is up to date" : "baked {}"),
                                job.folder.string()));
  for (const Engine& engine : kEngines) {
    if (engine.name != job.engine) continue;
    ExportOptions options;
    options.bake = job.folder;
    options.output = outputOf(job.folder, job.engine);
    if (contains(tiersOf(job.engine), job.tier)) options.tier = enumNamed<Tier>(job.tier);
    options.onNote = [&](const std::string& note) { lines.push_back(note); };
    const std::string usageHint = engine.write(options);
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
