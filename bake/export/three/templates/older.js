// Exports from feltbake 1.2 and earlier carry fewer rules in feltball.json, but this module still
// loads them. The values here are those that the old exports were made for, so they never change.

/** The keys of the finish (colours, wear, dirt and water). `offset` is a key's index in the shaders' 4x4 matrix. */
const FINISH = {
  'felt.color': { type: 'color', offset: 0 },
  // `fallback` names the key whose colour is used while this one is null.
  'felt.backColor': { type: 'color', offset: 4, fallback: 'felt.color' },
  'seam.color': { type: 'color', offset: 8 },
  'wear.amount': { type: 'number', offset: 3 },
  'wear.dirt': { type: 'number', offset: 7 },
  'wear.dust': { type: 'number', offset: 11 },
  'wear.dirtColor': { type: 'color', offset: 12 },
  'wet.amount': { type: 'number', offset: 15 },
};

/**
 * Adds the fields that an older description lacks.
 * @param {any} description
 * @returns {import('./assets.js').Description}
 */
export function upgraded(description) {
  if (description.defaults) return description;
  // The description is feltball.json. `detail` holds its level-of-detail thresholds, and `finish` holds a rule for each
  // key above. Only a newer export has `defaults`.
  const { detail, finish } = description;
  // Each kind of fibre is drawn from a diameter on screen of `fromPx`, and with `isHighOnly` only at high quality.
  const fibres = {
    pile: { fromPx: detail.pileFromPx, isHighOnly: false },
    strays: { fromPx: detail.impostorBelowPx, isHighOnly: false },
    loft: { fromPx: detail.loftFromPx, isHighOnly: true },
  };
  // `isFixed` marks a key that the export cannot change, and `shells` is the sample count through the nap on a mesh.
  return {
    ...description,
    lacksLiveFinish: !finish,
    finish: Object.fromEntries(Object.entries(FINISH).map(([key, rule]) => [key, { isFixed: true, ...rule, ...finish?.[key] }])),
    detail: { ...detail, fibres },
    defaults: { shells: 16, shutterSeconds: 1 / 120 },
  };
}
