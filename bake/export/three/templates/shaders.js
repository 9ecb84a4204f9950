// Assembles three.js shader programs from the files in glsl/ and the library files that they include.

/** Matches the library's uniforms that differ between instances. They become variables; see glsl/camera.glsl. */
const PER_BALL = /^uniform (\w+ \w+;)(?= *\/\/ \[per object\])/gm;

/**
 * Wraps source code in an include guard, so that it is compiled only once.
 * @param {string} name
 * @param {string} source
 */
const withGuard = (name, source) => {
  const guard = `ONCE_${name.replace('.', '_')}`;
  return `#ifndef ${guard}\n#define ${guard}\n${source}\n#endif`;
};

/**
 * Renames a library shader's main() so that it can be called. In march.frag, it becomes marchFrag().
 * @param {string} name
 * @param {string} source
 */
function asFunction(name, source) {
  return source
    .replace('void main()', `void ${name.replace(/\.(.)/, (_, letter) => letter.toUpperCase())}()`)
    .replace(/^(#version|precision|layout\(location = 0\) out) .*/gm, '')
    .replace(/^in \w+ (\w+);/gm, (line, varying) => withGuard(varying, line));
}

/**
 * Returns the source of a vertex or fragment shader, with its includes expanded.
 * @param {Record<string, string>} sources Shader sources, by file name.
 * @param {string} entry
 * @param {string} builtInSource The source of three's own material, which shows which chunks this release has.
 */
export function expandShader(sources, entry, builtInSource) {
  /**
   * Returns one file, adapted to three. Each of its includes becomes a placeholder, which inline() replaces.
   * @param {string} name @returns {string}
   */
  const expand = (name) => {
    const isLibraryEntry = name !== entry && !name.endsWith('.glsl');
    return (isLibraryEntry ? asFunction(name, sources[name]) : sources[name])
      .replace(PER_BALL, '$1')
      .replace(/^layout\(location = \d+\) in /gm, '')  // Attributes become variables.
      .replace(/^#include <\w+>/gm, (line) => (builtInSource.includes(line) ? line : ''))
      .replace(/^#include "(.*)"/gm, (_, included) => withGuard(included, `@${included}@`));
  };
  // Once a file has been inlined outside any #if, later includes of it are dropped, because three would unroll
  // the loops in every copy of its own chunks. A depth of 1 means that only the include's own guard is open.
  const inlined = new Set();
  /** @param {string} name @param {boolean} isUnconditional @returns {string} */
  const inline = (name, isUnconditional) => {
    if (inlined.has(name)) return '';
    if (isUnconditional) inlined.add(name);
    let depth = 0;
    return expand(name).replace(/^#if|^#endif|^@(.*)@/gm, (token, included) => {
      if (included) return inline(included, isUnconditional && depth === 1);
      depth += token === '#if' ? 1 : -1;
      return token;
    });
  };
  return inline(entry, true);
}
