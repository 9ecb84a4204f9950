// Makes three.js programs of the shader library's files and those in glsl/, which call them.

/** Uniforms of the library that differ between the balls of one draw call: see glsl/camera.glsl. */
const PER_BALL = /^uniform (\w+ \w+;)(?= *\/\/ \[per object\])/gm;

/**
 * @param {string} name
 * @param {string} source
 */
const once = (name, source) => {
  const guard = `ONCE_${name.replace('.', '_')}`;
  return `#ifndef ${guard}\n#define ${guard}\n${source}\n#endif`;
};

/**
 * An entry point as a function: march.frag becomes marchFrag().
 * @param {string} name
 * @param {string} source
 */
function asFunction(name, source) {
  return source
    .replace('void main()', `void ${name.replace(/\.(.)/, (_, letter) => letter.toUpperCase())}()`)
    .replace(/^(#version|precision|layout\(location = 0\) out) .*/gm, '')
    .replace(/^in \w+ (\w+);/gm, (line, varying) => once(varying, line));
}

/**
 * One stage of a program, with its includes in place.
 * @param {Record<string, string>} sources By file name.
 * @param {string} entry
 * @param {string} stock The source of three's own material, which shows what chunks this release has.
 */
export function expandShader(sources, entry, stock) {
  /** @param {string} name @returns {string} */
  const expand = (name) => {
    const isLibraryEntry = name !== entry && !name.endsWith('.glsl');
    return (isLibraryEntry ? asFunction(name, sources[name]) : sources[name])
      .replace(PER_BALL, '$1')
      .replace(/^layout\(location = \d+\) in /gm, '')  // attributes become variables
      .replace(/^#include <\w+>/gm, (line) => (stock.includes(line) ? line : ''))
      .replace(/^#include "(.*)"/gm, (_, included) => once(included, `@${included}@`));
  };
  // A file goes in once, outside any #if, wherever it can: three unrolls every copy of its own chunks.
  const placed = new Set();
  /** @param {string} name @param {boolean} isSure @returns {string} */
  const place = (name, isSure) => {
    if (placed.has(name)) return '';
    if (isSure) placed.add(name);
    let depth = 0;
    return expand(name).replace(/^#if|^#endif|^@(.*)@/gm, (token, included) => {
      if (included) return place(included, isSure && depth === 1);
      depth += token === '#if' ? 1 : -1;
      return token;
    });
  };
  return place(entry, true);
}
