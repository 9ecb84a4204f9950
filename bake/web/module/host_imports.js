// Tells emscripten's linker which functions package/baker.js provides, so that any other undefined symbol is an error.
// host.cpp declares these functions. The empty bodies are never run.
/* global mergeInto, LibraryManager */
// `give` hands bytes to JavaScript. `ask` makes a request, whose answer `partSize` and `copyPart` fetch. `finish`
// delivers the job's result, and has nothing to do with the felt's finish.
mergeInto(LibraryManager.library, {
  progress: function () {},
  give: function () {},
  ask: function () {},
  partSize: function () {},
  copyPart: function () {},
  finish: function () {},
});
