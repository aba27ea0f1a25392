// One plugin in the test host, whatever its format. Parameter values are always in plain units.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <memory>
#include <nlohmann/json.hpp>
#include <optional>
#include <span>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "cost.h"
#include "system.h"
#include "view.h"

using Json = nlohmann::json;

struct Change {
  std::uint32_t frame;
  std::uint32_t id;
  double value;
};

/// A step of a gesture that the editor has made.
struct Edit {
  const char* step;
  std::uint32_t id;
  double value;
};

/// The host's transport from a frame on. It runs at a beat a second.
struct Locate {
  std::uint32_t frame;
  bool playing;
  double seconds;
  std::optional<double> loopStartSeconds;
};

struct Block {
  std::span<float*> inputs;
  std::span<float*> outputs;
  std::uint32_t frames;
  /// In order of time, counted from the start of the block.
  std::vector<Change> changes;
  /// They are VST3's points as they stand, and not jumps.
  bool points = false;
  /// None, or the transport on the first frame and wherever it changes after that.
  std::vector<Locate> transport{};
};

/// A stream that moves no more than `chunkBytes` in a call.
struct SlowStream {
  std::string bytes;
  std::size_t chunkBytes;
  std::size_t position = 0;

  std::size_t read(void* to, std::size_t wanted) {
    const std::size_t count = bytes.copy(static_cast<char*>(to), std::min(wanted, chunkBytes), position);
    position += count;
    return count;
  }

  std::size_t write(const void* from, std::size_t wanted) {
    bytes.append(static_cast<const char*>(from), std::min(wanted, chunkBytes));
    return std::min(wanted, chunkBytes);
  }
};

class Driver {
 public:
  virtual ~Driver() = default;

  virtual Json list() = 0;
  /// tests/support/host.ts lists the `habits`.
  virtual void create(std::size_t index, const Json& habits) = 0;

  /// Each side is a list of the format's speaker positions.
  virtual bool setBuses(const Json& input, const Json& output) = 0;
  virtual std::vector<std::uint8_t> bus(bool isInput) = 0;

  virtual bool activate(double sampleRateHz, std::uint32_t mostFrames) = 0;
  virtual void deactivate() = 0;
  virtual Json timing() = 0;

  /// [audio thread]
  virtual Cost process(const Block& block) = 0;
  virtual Cost reset() = 0;
  /// Does what the plugin asked of the main thread. While audio plays, its events are the audio thread's.
  virtual void idle(bool playing) = 0;

  virtual Json parameters() = 0;
  virtual std::optional<std::string> toText(std::uint32_t id, double value) = 0;
  virtual std::optional<double> fromText(std::uint32_t id, const std::string& text) = 0;
  /// Changes a value while no audio runs.
  virtual void set(std::uint32_t id, double value) = 0;

  virtual bool save(SlowStream& stream) = 0;
  virtual bool load(SlowStream& stream) = 0;

  virtual std::unique_ptr<View> createView() = 0;

  /// A request that only this format knows.
  virtual Json special(const Json& request) = 0;

  /// Takes a call that belongs on the main thread. One from any other is only counted.
  void notice(const std::string& text) {
    if (std::this_thread::get_id() == mainThread) {
      notices.push_back(text);
    } else {
      ++strayCalls;
    }
  }

  double activeRateHz = 0;
  const std::thread::id mainThread = std::this_thread::get_id();
  std::atomic<int> strayCalls{0};
  /// [audio thread] A bit for each output that the plugin called silent in the last block.
  std::uint64_t silentOutputs = 0;
  /// What the plugin has told the host since the last reply.
  std::vector<std::string> notices;
  std::vector<Edit> edits;
  /// How many the plugin has registered.
  int timers = 0;
  /// It must be closed before the plugin is destroyed.
  std::unique_ptr<View> view;
};

std::unique_ptr<Driver> loadClap(const std::string& path);
std::unique_ptr<Driver> loadVst3(const std::string& path);

template <class Type>
Type* findExport(const std::string& path, const char* name) {
  void* symbol = findSymbol(path, name);
  if (symbol == nullptr) throw std::runtime_error("cannot load " + std::string(name) + " from " + path);
  return reinterpret_cast<Type*>(symbol);
}
