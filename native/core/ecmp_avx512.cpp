#include "core/ecmp.hpp"

#ifdef __AVX512F__
#include <immintrin.h>

#include "core/ecmp_sweeps.hpp"

namespace crosslayer {
namespace {

struct Avx512 {
  using Vector = __m512d;
  static Destinations lessEqual(Vector one, Vector other) { return _mm512_cmp_pd_mask(one, other, _CMP_LE_OQ); }
  static Destinations unequal(Vector one, Vector other) { return _mm512_cmp_pd_mask(one, other, _CMP_NEQ_OQ); }
  static Vector keep(Destinations where, Vector values) {
    return _mm512_maskz_mov_pd(static_cast<__mmask8>(where), values);
  }
  static Vector addWhere(Destinations where, Vector to, Vector values) {
    return _mm512_mask_add_pd(to, static_cast<__mmask8>(where), to, values);
  }
  static double sum(Vector values) {
    const __m256d four = _mm512_maskz_extractf64x4_pd(0xFF, values, 0) + _mm512_maskz_extractf64x4_pd(0xFF, values, 1);
    const __m128d two = _mm256_castpd256_pd128(four) + _mm256_extractf128_pd(four, 1);
    return two[0] + two[1];
  }
};

}  // namespace

const Ecmp kEcmpAvx512{EcmpSweeps<Avx512>::route, EcmpSweeps<Avx512>::forward};

}  // namespace crosslayer
#else
const crosslayer::Ecmp crosslayer::kEcmpAvx512{};
#endif
