// The fringe has two kinds of card. Carpet cards cover the felt evenly, and show the top of the nap
// and the short loose fibres, or long pile. Sparse cards are larger, and stand only where the bake
// has a fibre that is too tall for the carpet. On average, the cards show as much fibre at each
// height as the bake has, whatever their number.
#include "export/stock/fringe.hpp"

#include <numeric>

#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "export/stock/card_placer.hpp"

namespace feltbake {
namespace {

/// A card at a random angle shows only 2/π of its area, so it must hold more fibre. The factor is
/// below π/2 because a real fibre is foreshortened too, and its profile is its widest view.
constexpr double kForeshorteningGain = 1.5;

/// The cards of one kind, before they are placed.
struct CardPlan {
  CardDesign design;
  std::vector<Tuft> tufts;
};

double totalCountOf(const FibreProfiles& profiles) {
  double count = 0;
  for (const FibreProfile& profile : profiles) count += profile.count;
  return count;
}

/// Returns the height under which `fraction` of the fibres' area belongs, or 0 if there are none.
float heightQuantileMm(const FibreProfiles& profiles, double fraction) {
  std::vector<std::pair<float, double>> areasByTop;
  double remainingMm2 = 0;
  for (const FibreProfile& profile : profiles)
    remainingMm2 +=
        fraction * areasByTop.emplace_back(profile.topMm(), profile.totalAreaMm2()).second;
  std::sort(areasByTop.begin(), areasByTop.end());
  for (const auto& [topMm, areaMm2] : areasByTop) {
    remainingMm2 -= areaMm2;
    if (remainingMm2 <= 0) return topMm;
  }
  return 0;
}

/// Plans at most `maxCards` sparse cards, `heightMm` tall, at the roots of `profiles`.
CardPlan planSparseCards(FibreProfiles profiles, float heightMm, const CardPlacer& placer,
                         std::size_t maxCards) {
  constexpr float kWidthPerHeight = 1.6F;  // Tuned by eye.
  // The cards' total area, relative to the felt's. This bounds the overdraw.
  constexpr double kMaxRelativeArea = 0.8;
  const float widthMm = kWidthPerHeight * heightMm;
  const auto maxByArea = static_cast<std::size_t>(kMaxRelativeArea * placer.baseMesh().areaMm2() /
                                                  (widthMm * heightMm));
  const std::size_t count = std::min({profiles.size(), maxCards, maxByArea});
  if (count == 0) return {};
  std::vector<Tuft> tufts;
  for (std::size_t i = 0; i < count; ++i)
    tufts.push_back(placer.tuftNear(profiles[i * profiles.size() / count].rootMm));
  const double fibresPerCard =
      kForeshorteningGain * totalCountOf(profiles) / static_cast<double>(count);
  // In this order, the few fibres that the texture has room for will span all heights.
  std::stable_sort(
      profiles.begin(), profiles.end(),
      [](const FibreProfile& a, const FibreProfile& b) { return a.topMm() < b.topMm(); });
  return {{std::move(profiles), fibresPerCard, widthMm, heightMm, /*isSparse=*/true, {}},
          std::move(tufts)};
}

/// Plans at most `maxCards` carpet cards, `heightMm` tall, that show all of `profiles`.
CardPlan planFeltCarpet(FibreProfiles profiles, float heightMm, const CardPlacer& placer,
                        std::size_t maxCards) {
  constexpr float kSpacingPerHeight = 0.5F;  // Tuned by eye.
  Tufts tufts =
      scatterTufts(placer.baseMesh().mesh(), heightMm, kSpacingPerHeight * heightMm, maxCards);
  if (profiles.empty() || tufts.all.empty()) return {};
  const double fibresPerCard = kForeshorteningGain / kCardOpaqueWidthFraction *
                               totalCountOf(profiles) / static_cast<double>(tufts.all.size());
  return {{std::move(profiles), fibresPerCard, tufts.widthMm, heightMm, /*isSparse=*/false, {}},
          std::move(tufts.all)};
}

/// Plans at most `maxCards` cards of long pile, which is dense enough to hide the mesh.
CardPlan planPileCarpet(float heightMm, const CardPlacer& placer, std::size_t maxCards) {
  // These were tuned by eye to match feltview's outline.
  constexpr float kSpacingPerHeight = 0.44F;
  constexpr double kStrandsPerMm = 4.5;
  Tufts tufts =
      scatterTufts(placer.baseMesh().mesh(), heightMm, kSpacingPerHeight * heightMm, maxCards);
  return {{pileProfiles(-kCardBuriedFraction * heightMm, heightMm),
           kStrandsPerMm * tufts.widthMm,
           tufts.widthMm,
           heightMm,
           /*isSparse=*/false,
           {}},
          std::move(tufts.all)};
}

/// The fibres that stand above the mesh, divided between the two kinds of card.
struct FringeFibres {
  FibreProfiles carpet;  ///< This is not used for long pile, whose strands are made up.
  float carpetMm = 0;    ///< The height of the carpet.
  /// The taller fibres, in bands of increasing height, and the height of each band's cards.
  std::array<FibreProfiles, kMaxSparseDesigns> bands;
  std::array<float, kMaxSparseDesigns> bandsMm{};
};

FringeFibres fringeFibresOf(const Bake& bake, const CardPlacer& placer, bool withStrays) {
  // These were tuned by eye.
  constexpr double kCarpetQuantile = 0.88;  // The part of the loose fibres that the carpet shows.
  constexpr float kNapTop = 1.15F;          // The carpet's least height, in thicknesses of the nap.
  const Material& material = bake.manifest.material;
  const float altitude = kAltitudeUnderFringe;
  const float napMm = material.napHeightMm * placer.meanNapHeight();
  // A model's nap stands on its nominal surface. Any other nap is sunk into that surface.
  const float meshHeightMm = (altitude - (bake.manifest.mesh ? 0 : material.napSink)) * napMm;
  FibreProfiles loose = looseFibreProfiles(bake, placer.nominalSurface(), meshHeightMm, withStrays);
  FringeFibres fibres;
  fibres.carpetMm = (kNapTop - altitude) * napMm;
  if (!isLongPile(material)) {
    fibres.carpet = napProfiles(bake, napMm, altitude, placer.baseMesh().areaMm2());
    fibres.carpetMm = std::max(fibres.carpetMm, heightQuantileMm(loose, kCarpetQuantile));
  }
  // The bands grow by equal factors. The few fibres that outgrow the last one are drawn shorter.
  constexpr double kTallestQuantile = 0.998;
  const double growth =
      portable::pow(std::max(heightQuantileMm(loose, kTallestQuantile) / fibres.carpetMm, 1.0F),
                    1.0 / kMaxSparseDesigns);
  for (float heightMm = fibres.carpetMm; float& bandMm : fibres.bandsMm)
    bandMm = heightMm *= static_cast<float>(growth);
  for (FibreProfile& profile : loose) {
    const float topMm = profile.topMm();
    const auto band = std::lower_bound(fibres.bandsMm.begin(), fibres.bandsMm.end() - 1, topMm) -
                      fibres.bandsMm.begin();
    (topMm > fibres.carpetMm ? fibres.bands[band] : fibres.carpet).push_back(std::move(profile));
  }
  return fibres;
}

struct PlacedCards {
  std::vector<CardDesign> designs;
  std::vector<Card> cards;  ///< In the order of the designs and their colours.
};

PlacedCards placeCards(const FringeFibres& fibres, const CardPlacer& placer, bool isPile,
                       std::size_t maxCards) {
  constexpr std::size_t kCardsPerSparseCard =
      6;  // Each band takes at most a sixth of what is left.
  std::vector<CardPlan> plans;
  for (int band = 0; band < kMaxSparseDesigns; ++band) {
    plans.push_back(planSparseCards(fibres.bands[band], fibres.bandsMm[band], placer,
                                    maxCards / kCardsPerSparseCard));
    maxCards -= plans.back().tufts.size();
  }
  plans.push_back(isPile ? planPileCarpet(fibres.carpetMm, placer, maxCards)
                         : planFeltCarpet(fibres.carpet, fibres.carpetMm, placer, maxCards));
  PlacedCards placed;
  for (std::uint64_t stream = 3; CardPlan & plan : plans) {
    const auto place = [&](std::size_t i, std::vector<Card>& found) {
      const Random random(/*seed=*/0, stream, i);
      if (const auto card = placer.placeCard(plan.tufts[i], plan.design, random))
        found.push_back(*card);
    };
    for (const Card& card : gather<Card>(plan.tufts.size(), place))
      plan.design.colors.push_back(placed.cards.emplace_back(card).color);
    if (!plan.design.colors.empty()) placed.designs.push_back(std::move(plan.design));
    ++stream;
  }
  return placed;
}

/// Adds a card twice, back to back. A double-sided material would flip the normal on the back.
void addCard(ReliefMesh& mesh, const Card& card, const Eigen::AlignedBox2f& cell) {
  const auto first = static_cast<std::uint32_t>(mesh.uvs.size());
  for (int end = 0; end < 2; ++end) {
    const float u = (end == 0 ? cell.min() : cell.max()).x();
    mesh.positionsMm.insert(mesh.positionsMm.end(), {card.rootsMm[end], card.tipsMm[end]});
    mesh.normals.insert(mesh.normals.end(), 2, card.normals[end]);
    mesh.uvs.insert(mesh.uvs.end(), {{u, cell.max().y()}, {u, cell.min().y()}});
  }
  for (const std::uint32_t corner : {0, 1, 2, 2, 1, 3, 0, 2, 1, 1, 2, 3})
    mesh.indices.push_back(first + corner);
}

}  // namespace

double fringeByteFraction(const Material& material) {
  return isLongPile(material) ? 0.52 : 0.3;
}

std::optional<Fringe> buildFringe(const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas,
                                  const FringeBudget& budget, bool withStrays) {
  constexpr int kMinAtlasWidth = 64;
  const Material& material = bake.manifest.material;
  const CardPlacer placer(bake, mesh, atlas);
  const FringeFibres fibres = fringeFibresOf(bake, placer, withStrays);
  const auto cardsBeside = [&](std::size_t textureBytes) {
    return (budget.bytes - std::min(textureBytes, budget.bytes)) / budget.cardBytes;
  };
  const auto place = [&](std::size_t textureBytes) {
    return placeCards(fibres, placer, isLongPile(material), cardsBeside(textureBytes));
  };
  // The texture's size is known only once it is drawn, and what it shows depends on the number of
  // cards. It is halved until it takes at most a third of the budget.
  const std::size_t guessedBytes = budget.bytes / 6;
  PlacedCards placed = place(guessedBytes);
  if (placed.cards.empty()) return std::nullopt;
  int width = 1024;
  CardAtlas image;
  Fringe fringe;
  const auto draw = [&] {
    image = drawCards(placed.designs, width, material);
    fringe.png = pngFile(image.image);
  };
  do {
    width /= 2;
    draw();
  } while (fringe.png.size() > budget.bytes / 3 && width > kMinAtlasWidth);
  if (placed.cards.size() > cardsBeside(fringe.png.size())) {
    placed = place(fringe.png.size());
    draw();
  }

  // Shuffle the cards. Engines blend them in index order, and a regular order would overlap them
  // all one way, like roof tiles.
  std::vector<std::size_t> order(placed.cards.size());
  std::iota(order.begin(), order.end(), 0);
  Random random(/*seed=*/0, /*stream=*/2);
  for (std::size_t i = order.size(); i > 1; --i) std::swap(order[i - 1], order[random.bits() % i]);
  order.resize(std::min(order.size(), cardsBeside(fringe.png.size())));
  if (order.empty()) return std::nullopt;
  for (const std::size_t i : order) addCard(fringe.cards, placed.cards[i], image.cells[i]);
  return fringe;
}

}  // namespace feltbake
