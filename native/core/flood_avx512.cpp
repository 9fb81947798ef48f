#include "core/flood_sweeps.hpp"

#ifdef __AVX512F__
#include <immintrin.h>

namespace crosslayer {
namespace {

struct Avx512 {
  __m512i bits;

  static Avx512 zeros() { return {_mm512_setzero_si512()}; }
  static Avx512 ones() { return {_mm512_set1_epi32(-1)}; }
  static Avx512 load(const Lanes& lanes) { return {_mm512_load_si512(lanes.words)}; }
  void store(Lanes& lanes) const { _mm512_store_si512(lanes.words, bits); }
  Avx512 operator|(Avx512 other) const { return {_mm512_or_si512(bits, other.bits)}; }
  Avx512 operator&(Avx512 other) const { return {_mm512_and_si512(bits, other.bits)}; }
  Avx512 without(Avx512 other) const { return {_mm512_and_si512(bits, _mm512_xor_si512(other.bits, ones().bits))}; }
  bool any() const { return _mm512_test_epi32_mask(bits, bits) != 0; }
};

}  // namespace
}  // namespace crosslayer

const crosslayer::Flood crosslayer::kFloodAvx512 = {floodSweeps<Avx512>, eliminateRouters<Avx512>};
#else
const crosslayer::Flood crosslayer::kFloodAvx512 = {};
#endif
