// The finish: what colour, wear, dirt, dust and water make of one place. It takes no noise and reads no
// neighbour. The baker compiles this very file as C++, so it keeps to what both languages share.
// Every constant is by eye, and is a plain factor or the two ends of a smoothstep.

// The config's keys. Colours are linear.
struct Finish {
  vec3 feltColor;  // of this place's panel
  vec3 seamColor;
  vec3 dirtColor;
  float wear;
  float dirt;
  float dust;
  float wet;
};

// What `finishOrder` holds of a place. The higher it stands, the sooner and the more it changes.
struct Order {
  float dye;     // how much more than usual it takes up; 0 on average
  float rubbed;  // 1 on average, and less in the shelter of the seam
  float soiled;  // about 1, and far more on a smudge or a speck
  float wetted;  // noise, with a deviation of about 1
};

// Each is from 0 to 1.
struct Weather {
  float fluff;  // fibres pulled loose; this comes first
  float bald;   // fibres gone; this comes last
  float dirt;
  float dust;
  float water;
  float inkLeft;
};

Weather weatherOf(Finish finish, Order order, float putty) {
  const float kFluffed = 0.75f, kBaldFrom = 0.68f, kBaldAt = 1.25f;  // of the wear that a place feels
  const float kHandling = 0.1f;  // the wear's worth of dirt that a new ball's putty has
  const float kSmudgeFrom = 1.6f, kSmudged = 0.4f;  // and that its felt has, where Order.soiled is higher
  const float kPowder = 0.95f, kPowderOnTips = 1.3f, kPowderInSeam = 1.3f, kPowderPerSoil = 0.12f;
  const float kWaterMean = 1.1f, kSpreadWhenDamp = 0.82f, kSpreadWhenSoaked = 0.12f;
  const float kInkHoldsWhenNew = 2.9f, kInkHoldsWornOut = 0.5f, kInkEdge = 0.27f;  // against Order.rubbed
  const float kMaxInkLost = 0.92f;
  const float kTakesDust = 20.0f;  // steep: only a model's bare parts, where Order.soiled is 0, stay free of it
  float rubbed = finish.wear * order.rubbed;
  float soil = finish.dirt * (order.soiled * (finish.wear + kHandling * putty) + kSmudged * max(order.soiled - kSmudgeFrom, 0.0f) * (1.0f - putty));
  float powder = finish.dust * max(kPowder + mix(-kPowderOnTips * order.dye, kPowderInSeam, putty) + kPowderPerSoil * order.soiled, 0.0f);
  float inkHolds = mix(kInkHoldsWhenNew, kInkHoldsWornOut, sqrt(finish.wear));
  Weather weather;
  weather.bald = smoothstep(kBaldFrom, kBaldAt, rubbed);
  weather.fluff = smoothstep(0.0f, kFluffed, rubbed) * (1.0f - weather.bald);
  weather.dirt = soil / (1.0f + soil);  // layers of it hide each other
  weather.dust = powder / (1.0f + powder) * min(kTakesDust * order.soiled, 1.0f);
  weather.water = clamp01(finish.wet * (kWaterMean + mix(kSpreadWhenDamp, kSpreadWhenSoaked, finish.wet) * order.wetted));
  weather.inkLeft = (1.0f - kMaxInkLost * smoothstep(-kInkEdge, kInkEdge, order.rubbed - inkHolds)) * (1.0f - putty);
  return weather;
}

const float kFluffGrowth = 0.75f;

// Against the new, dry nap's. Water gathers between tufts, so wet ones stand up in points.
float thicknessOf(Weather weather, Order order) {
  const float kLostWhenBald = 0.6f, kLostWhenDirty = 0.2f, kLostWhenWet = 0.45f, kLostPerWetted = 0.1f;
  return (1.0f + kFluffGrowth * weather.fluff) * (1.0f - kLostWhenBald * weather.bald) * (1.0f - kLostWhenDirty * weather.dirt) *
         (1.0f - weather.water * (kLostWhenWet + kLostPerWetted * order.wetted));
}

float densityOf(Weather weather) {
  const float kLostWhenBald = 0.85f;
  return 1.0f - kLostWhenBald * weather.bald;
}

float roughnessOf(Weather weather, float whenNew) {
  const float kDulledByDirt = 0.5f, kWaterRoughness = 0.2f, kFilmFrom = 0.15f, kFilmWhole = 0.9f;
  return mix(mix(whenNew, 1.0f, kDulledByDirt * (weather.dirt + weather.dust)), kWaterRoughness, smoothstep(kFilmFrom, kFilmWhole, weather.water));
}

// About color^(1 + dye), so white stays white. Optic yellow turns golden too: the blue light that
// drives its green glow is spent near the top.
vec3 dyed(vec3 color, float dye) {
  const vec3 kInYellow = vec3(0.6f, 1.35f, 1.1f);
  const float kMinDye = 0.05f, kYellowFrom = 0.2f, kYellowAt = 0.45f;
  vec3 share = mix(vec3(1.0f), kInYellow, smoothstep(kYellowFrom, kYellowAt, min(color.r, color.g) - color.b));
  return color / (color + (1.0f - color) * max(1.0f + share * dye, kMinDye));
}

// Play bleaches a colour, dirt stains it, and dust covers it: each keeps some of it, and adds its own.
struct Stain {
  vec3 keeps;
  vec3 adds;
};

Stain stainOf(Finish finish, Weather weather) {
  const vec3 kToGrey = vec3(0.2f, 0.55f, 0.1f);
  const float kFadeWhenFluffed = 0.07f, kFadeWhenBald = 0.27f;
  const float kSeenThroughDirt = 0.85f;
  float faded = kFadeWhenFluffed * weather.fluff + kFadeWhenBald * weather.bald;
  float dirt = weather.dirt * (1.0f - weather.dust);
  vec3 passes = finish.dirtColor * (kSeenThroughDirt * dirt) + (1.0f - weather.dust - dirt);
  Stain stain;
  stain.keeps = passes * (1.0f - faded);
  stain.adds = passes * (faded * dot(finish.feltColor, kToGrey)) + finish.dirtColor * (weather.dust + (1.0f - kSeenThroughDirt) * dirt);
  return stain;
}

// Over that, a film of water traps light so that the dye absorbs more.
vec3 weathered(vec3 color, Finish finish, Weather weather) {
  const float kEscapes = 0.45f, kTurnedBack = 0.47f;  // at each try to leave the film
  Stain stain = stainOf(finish, weather);
  vec3 dry = color * stain.keeps + stain.adds;
  return dry * (1.0f - weather.water + weather.water * kEscapes / (1.0f - dry * kTurnedBack));
}

// The tallest nap that so much wear can grow, against the tallest new one.
float tallestNapOf(float wear) {
  const float kFirstFluffedAt = 0.4f;
  return 1.0f + kFluffGrowth * smoothstep(0.0f, kFirstFluffedAt, wear);
}

// How much taller than usual loose fibres stand, on a nap of that thickness.
float vigourOf(Weather weather, float thickness) {
  const float kThickest = 1.2f, kPerFluff = 0.6f, kMattedByDirt = 0.55f;
  return min(thickness, kThickest) * (1.0f + kPerFluff * weather.fluff) * (1.0f - kMattedByDirt * weather.dirt);
}

// The share of loose fibres that a nap still holds. `density` is 1 on new felt.
float feltedShareOf(float thickness, float density) {
  const float kShornBelow = 0.625f;
  return min(density, 1.0f) * clamp01(thickness / kShornBelow);
}

// How many loose fibres stand, against new, dry felt. A press lays them flat under `ink`, until play lifts them.
float abundanceOf(Weather weather, float ink, float perFluff, float perWater) {
  const float kPressedByPrint = 0.8f, kLiftedByPlay = 0.7f;
  return (1.0f - ink * (kPressedByPrint - kLiftedByPlay * weather.fluff)) * (1.0f + perFluff * weather.fluff) * (1.0f - perWater * weather.water);
}

// Play rubs the ink off more and more loose fibres, tips first.
const float kInkMissesPerFluff = 0.6f;

float inkOnFibre(Weather weather, float heightMm) {
  const float kInkedMm = 0.7f;
  return weather.inkLeft * (1.0f - weather.fluff * smoothstep(0.0f, kInkedMm, heightMm));
}

// Dirt brings lint. Under a live finish, the fibres that rank below this, from 0 to 1, stand for it.
float lintRankOf(float wear, float dirt) {
  const float kWhenNew = 0.03f, kWhenFilthy = 0.99f;
  return mix(kWhenNew, kWhenFilthy, wear * min(dirt, 1.0f));
}

// The fields of Material that the finish moves.
float fibreScatterOf(float wet) {
  const float kWhenDry = 0.62f, kLostWhenWet = 0.2f;
  return kWhenDry - kLostWhenWet * wet;
}

float sheenLeftOf(float wet) {
  const float kLostWhenWet = 0.7f;
  return 1.0f - kLostWhenWet * wet;
}

float looseFibresOf(float wear) {
  const float kWhenNew = 0.01f;
  return mix(kWhenNew, 1.0f, wear);
}
