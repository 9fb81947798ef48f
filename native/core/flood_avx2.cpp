#include "core/flood_sweeps.hpp"

#ifdef __AVX2__
#include <immintrin.h>

namespace crosslayer {
namespace {

struct Avx2 {
  __m256i low;
  __m256i high;

  static Avx2 zeros() { return {_mm256_setzero_si256(), _mm256_setzero_si256()}; }
  static Avx2 ones() { return {_mm256_set1_epi32(-1), _mm256_set1_epi32(-1)}; }

  static Avx2 load(const Lanes& lanes) {
    const auto* halves = reinterpret_cast<const __m256i*>(lanes.words);
    return {_mm256_load_si256(halves), _mm256_load_si256(halves + 1)};
  }

  void store(Lanes& lanes) const {
    auto* halves = reinterpret_cast<__m256i*>(lanes.words);
    _mm256_store_si256(halves, low);
    _mm256_store_si256(halves + 1, high);
  }

  Avx2 operator|(Avx2 other) const { return {_mm256_or_si256(low, other.low), _mm256_or_si256(high, other.high)}; }
  Avx2 operator&(Avx2 other) const { return {_mm256_and_si256(low, other.low), _mm256_and_si256(high, other.high)}; }
  Avx2 without(Avx2 other) const {
    return {_mm256_andnot_si256(other.low, low), _mm256_andnot_si256(other.high, high)};
  }

  bool any() const {
    const __m256i both = _mm256_or_si256(low, high);
    return _mm256_testz_si256(both, both) == 0;
  }
};

}  // namespace
}  // namespace crosslayer

const crosslayer::Flood crosslayer::kFloodAvx2 = {floodSweeps<Avx2>, eliminateRouters<Avx2>};
#else
const crosslayer::Flood crosslayer::kFloodAvx2 = {};
#endif
