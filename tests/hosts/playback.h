#pragma once

#include <atomic>
#include <chrono>
#include <future>

#include "driver.h"

/// Plays a file of planar floats through a plugin, on a thread of its own. tests/support/host.ts lists the options.
class Playback {
 public:
  Playback(Driver& driver, const Json& request);
  ~Playback() { endWanted_ = true; }

  /// Lets an endless loop run out. True if the playback has ended within this time.
  bool endsWithin(std::chrono::milliseconds time);
  /// Writes the last loop's output over the file, and reports the cost.
  Json result();

 private:
  void run();
  void playBlock();
  std::vector<Locate> transportIn(std::uint32_t start, std::uint32_t frames) const;
  void keepPace() const;

  Driver& driver_;
  const std::string file_;
  const std::size_t frames_;
  const std::vector<std::uint32_t> sizes_;
  /// 0 is endless.
  const std::size_t loops_;
  /// At this rate each block waits for its turn, as from a sound card. 0 is at once.
  const double paceHz_;
  /// It then waits without sleeping, and so keeps its core.
  const bool awake_;
  const bool resetFirst_;
  const bool changeThreads_;
  const bool timed_;
  const bool points_;
  const bool flagged_;
  std::vector<Change> changes_;
  std::vector<Locate> locates_;
  std::vector<float> output_;
  std::vector<float> separateInput_;
  std::vector<float*> inputs_;
  std::vector<float*> outputs_;

  std::chrono::steady_clock::time_point began_;
  std::size_t playedFrames_ = 0;
  std::size_t calls_ = 0;
  std::size_t nextChange_ = 0;
  Cost total_;
  std::vector<double> blockSeconds_;
  std::vector<std::uint64_t> silentOutputs_;
  bool realTime_ = false;
  std::atomic<bool> endWanted_{false};
  /// Last, so that it ends before the rest goes.
  std::future<void> audio_;
};

std::string readFile(const std::string& path);
