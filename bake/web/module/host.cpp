#include "host.hpp"

#include "jobs.hpp"

#define FROM_HOST(name) [[clang::import_module("host"), clang::import_name(name)]]
#define TO_HOST(name) [[clang::export_name(name)]]

extern "C" {
FROM_HOST("progress") void hostProgress(double share);
/// Returns the number of the copy.
FROM_HOST("give") int hostGive(const void* bytes, std::size_t size);
/// Each answer is two parts, JSON and bytes. These give a part's size, and copy it.
FROM_HOST("ask") void hostAsk(const char* json, std::size_t size);
FROM_HOST("partSize") std::size_t hostPartSize(int part);
FROM_HOST("copyPart") void hostCopyPart(int part, void* to);
FROM_HOST("finish") void hostFinish(const char* json, std::size_t size);
}

namespace feltbake::host {
namespace {

Bytes takePart(int part) {
  Bytes bytes(hostPartSize(part));
  hostCopyPart(part, bytes.data());
  return bytes;
}

/// A message may quote half of a character.
std::string textOf(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

void reportProgress(double share) {
  hostProgress(share);
}

Json give(ByteView bytes, std::string_view type) {
  return {{"$array", hostGive(bytes.data(), bytes.size())}, {"type", type}};
}

Reply ask(const Json& question) {
  const std::string text = textOf(question);
  hostAsk(text.data(), text.size());
  Reply reply{Json::parse(asText(takePart(0))), takePart(1)};
  if (reply.json.contains("error")) throw inputError("{}", reply.json["error"].get<std::string>());
  return reply;
}

/// The module's one entry. It asks for a job, and finishes with its `result` or its `error`.
extern "C" TO_HOST("run") void feltbakeRun() {
  std::string outcome;
  try {
    const Reply job = ask({{"what", "job"}});
    outcome = textOf({{"result", runJob(job.json, job.bytes)}});
  } catch (const std::exception&) {
    outcome = textOf({{"error", currentError().what()}});
  }
  hostFinish(outcome.data(), outcome.size());
}

}  // namespace feltbake::host
