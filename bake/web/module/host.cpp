// Connects the WebAssembly module to its host, which is the JavaScript in package/baker.js.
#include "host.hpp"

#include "jobs.hpp"

#define IMPORT_FROM_HOST(name) [[clang::import_module("host"), clang::import_name(name)]]
#define EXPORT_TO_HOST(name) [[clang::export_name(name)]]

// host_imports.js must list each of these functions.
extern "C" {
IMPORT_FROM_HOST("progress") void hostProgress(double fraction);
/// Copies bytes to the host, and returns the index of the copy.
IMPORT_FROM_HOST("give") int hostGive(const void* bytes, std::size_t size);
/// Sends a request. The reply has two parts, which the next two functions fetch: part 0 is JSON,
/// and part 1 is binary data.
IMPORT_FROM_HOST("ask") void hostAsk(const char* json, std::size_t size);
IMPORT_FROM_HOST("partSize") std::size_t hostPartSize(int part);
IMPORT_FROM_HOST("copyPart") void hostCopyPart(int part, void* to);
/// Sends the job's result or error.
IMPORT_FROM_HOST("finish") void hostFinish(const char* json, std::size_t size);
}

namespace feltbake::host {
namespace {

Bytes readReplyPart(int part) {
  Bytes bytes(hostPartSize(part));
  hostCopyPart(part, bytes.data());
  return bytes;
}

/// Serialises `json`, replacing invalid UTF-8, because an error message may quote part of a
/// character.
std::string textOf(const Json& json) {
  // An indent of -1 gives compact JSON, and `false` leaves non-ASCII characters unescaped.
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

void reportProgress(double fraction) {
  hostProgress(fraction);
}

Json sendArray(ByteView bytes, std::string_view type) {
  return {{"$array", hostGive(bytes.data(), bytes.size())}, {"type", type}};
}

Reply request(const Json& message) {
  const std::string text = textOf(message);
  hostAsk(text.data(), text.size());
  Reply reply{Json::parse(asText(readReplyPart(0))), readReplyPart(1)};
  if (reply.json.contains("error")) throw inputError("{}", reply.json["error"].get<std::string>());
  return reply;
}

/// This is the module's only entry point. It requests a job from the host, runs the job, and sends
/// back either a `result` or an `error`.
extern "C" EXPORT_TO_HOST("run") void feltbakeRun() {
  std::string outcome;
  try {
    // The reply's JSON is the task with its options, and its bytes are the config's text.
    const Reply job = request({{"what", "job"}});
    outcome = textOf({{"result", runJob(job.json, job.bytes)}});
  } catch (const std::exception&) {
    // currentError() converts the exception that is being handled into an error for the user.
    outcome = textOf({{"error", currentError().what()}});
  }
  hostFinish(outcome.data(), outcome.size());
}

}  // namespace feltbake::host
