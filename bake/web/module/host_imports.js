// Tells emscripten's linker which functions package/baker.js provides, so that any other undefined symbol is an error.
// host.cpp declares these functions. The empty bodies are never run.
/* global mergeInto, LibraryManager */
mergeInto(LibraryManager.library, {
  progress: function () {},
  give: function () {},
  ask: function () {},
  partSize: function () {},
  copyPart: function () {},
  finish: function () {},
});
