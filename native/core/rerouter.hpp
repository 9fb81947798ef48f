// What a failure changes in a bundle's paths and traffic. As Ramalingam and Reps saw, only a router that loses all its
// next hops gets farther away: it is detoured. The others keep their distance.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/bundle.hpp"
#include "core/ecmp.hpp"

namespace crosslayer {

// One thread's scratch space. Call `aim`, and then for each scenario `fail`, `shiftLoads` or `stretch`, and `restore`.
class Rerouter {
 public:
  Rerouter(Ecmp ecmp, int32_t routers, std::span<const double> metrics);

  // Routes a new bundle with nothing failed, and adds its traffic to each arc's load.
  void routeIntact(Bundle& bundle, double* loads);

  void aim(const Bundle& bundle);
  void fail(std::span<const int32_t> links);
  void restore(std::span<const int32_t> links);

  // Adds to each arc's load what the failure changes in it.
  void shiftLoads(double* loads) { ecmp_.forward(state(), loads); }

  // Turns `longest`, each router's longest shortest path by `lengths`, into that after the failure, or 0 if it has
  // none. With `afresh` it does not rely on the entries of the routers that the failure spares.
  void stretch(std::span<const double> lengths, std::vector<PerDestination>& longest, bool afresh);

  // Whether the failure leaves some router without a path that had one.
  bool cutsOff() const { return cutsOff_; }
  const PerDestination& distance(int32_t router) const { return now_.distance[router]; }

 private:
  EcmpState state();
  void addAll(std::vector<Mark>& set) const;
  void findDetoured(size_t router);

  Ecmp ecmp_;
  std::span<const double> metrics_;
  size_t words_;
  const Bundle* bundle_ = nullptr;
  bool cutsOff_ = false;
  Forwarding now_;
  std::vector<double> cost_;
  std::vector<Destinations> detoured_;
  std::vector<Mark> anyDetoured_;
  std::vector<Mark> pending_;
  std::vector<Mark> changed_;
};

}  // namespace crosslayer
