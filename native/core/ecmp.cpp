#include "core/ecmp.hpp"

#include "core/ecmp_sweeps.hpp"
#include "core/flood.hpp"

namespace crosslayer {
namespace {

// Shares are finite, so multiplying by 0 or 1 selects without a branch.
#ifdef __GNUC__
struct Portable {
  using Vector = double __attribute__((vector_size(16), may_alias));
  static Destinations lessEqual(Vector one, Vector other) {
    const auto holds = one <= other;
    return static_cast<Destinations>((holds[0] & 1) | (holds[1] & 2));
  }
  static Destinations unequal(Vector one, Vector other) {
    const auto holds = one != other;
    return static_cast<Destinations>((holds[0] & 1) | (holds[1] & 2));
  }
  static Vector keep(Destinations where, Vector values) {
    static constexpr Vector kFactors[] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};
    return values * kFactors[where & 3];
  }
  static Vector addWhere(Destinations where, Vector to, Vector values) { return to + keep(where, values); }
  static double sum(Vector values) { return values[0] + values[1]; }
};
#else
struct Portable {
  using Vector = double;
  static Destinations lessEqual(Vector one, Vector other) { return static_cast<Destinations>(one <= other); }
  static Destinations unequal(Vector one, Vector other) { return static_cast<Destinations>(one != other); }
  static Vector keep(Destinations where, Vector value) { return value * (where & 1); }
  static Vector addWhere(Destinations where, Vector to, Vector values) { return to + keep(where, values); }
  static double sum(Vector value) { return value; }
};
#endif

}  // namespace

Ecmp ecmpFor(const std::string& instructionSet) {
  floodFor(instructionSet);  // Refuses one that this machine cannot run.
  if (instructionSet == "avx512" && kEcmpAvx512.route != nullptr) return kEcmpAvx512;
  if (instructionSet == "avx2" && kEcmpAvx2.route != nullptr) return kEcmpAvx2;
  return {EcmpSweeps<Portable>::route, EcmpSweeps<Portable>::forward};
}

}  // namespace crosslayer
