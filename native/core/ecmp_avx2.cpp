#include "core/ecmp.hpp"

#ifdef __AVX2__
#include <immintrin.h>

#include "core/ecmp_sweeps.hpp"

namespace crosslayer {
namespace {

struct LaneMasks {
  alignas(32) int64_t of[16][4];
};

constexpr LaneMasks kMasks = [] {
  LaneMasks masks{};
  for (int32_t bits = 0; bits < 16; bits++) {
    for (int32_t lane = 0; lane < 4; lane++) masks.of[bits][lane] = -((bits >> lane) & 1);
  }
  return masks;
}();

struct Avx2 {
  using Vector = __m256d;
  static Destinations lessEqual(Vector one, Vector other) {
    return _mm256_movemask_pd(_mm256_cmp_pd(one, other, _CMP_LE_OQ));
  }
  static Destinations unequal(Vector one, Vector other) {
    return _mm256_movemask_pd(_mm256_cmp_pd(one, other, _CMP_NEQ_OQ));
  }
  static Vector keep(Destinations where, Vector values) {
    return _mm256_and_pd(values, *reinterpret_cast<const Vector*>(kMasks.of[where & 15]));
  }
  static Vector addWhere(Destinations where, Vector to, Vector values) { return to + keep(where, values); }
  static double sum(Vector values) {
    const __m128d two = _mm256_castpd256_pd128(values) + _mm256_extractf128_pd(values, 1);
    return two[0] + two[1];
  }
};

}  // namespace

const Ecmp kEcmpAvx2{EcmpSweeps<Avx2>::route, EcmpSweeps<Avx2>::forward};

}  // namespace crosslayer
#else
const crosslayer::Ecmp crosslayer::kEcmpAvx2{};
#endif
