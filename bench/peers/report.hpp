#pragma once

#include <cstdio>
#include <fstream>
#include <string>

// Prints a peer's answer, its time in seconds and its peak memory in KB (0 where the system does not say).
// getrusage would report the parent's memory at the time of the fork.
inline void report(double answer, double seconds) {
  std::ifstream status("/proc/self/status");
  long kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  std::printf("%.17g %.9f %ld\n", answer, seconds, kilobytes);
}
