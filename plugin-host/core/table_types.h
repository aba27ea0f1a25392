// The shapes of the tables that bundle/generators/cpp-tables.ts generates from dsp-ts.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace upstage {

inline constexpr std::size_t kMostChannels = 16;

enum class ParameterKind { number, toggle, choice };

struct Parameter {
  std::uint32_t hostId;
  const char* id;
  const char* name;
  /// Its place in `kGroups`.
  std::size_t group;
  ParameterKind kind;
  double min;
  double max;
  /// For a new instance. The script decides what a state that lacks the parameter means.
  double defaultValue;
  const char* unit = "";
  int decimals = 0;
  bool logarithmic = false;
  bool offAtMinimum = false;
  std::span<const char* const> options{};

  bool stepped() const { return kind != ParameterKind::number; }
};

enum class Format : std::size_t { clap, vst3 };

/// A format's number for each channel's speaker position.
using Positions = std::array<std::uint8_t, kMostChannels>;

/// Stands for a position that a format can't name.
inline constexpr std::uint8_t kNoPosition = 255;

struct Layout {
  const char* name;
  std::size_t channels;
  /// True if a bare number of channels may stand for it.
  bool usual;
  /// The ways to place the speakers, each for both formats. The first is the usual one.
  std::span<const std::array<Positions, 2>> arrangements;
};

/// A route from an input channel to an output channel.
struct Route {
  std::size_t from;
  std::size_t to;
  float gain;
};

/// An input and an output that go together.
struct Connection {
  std::uint32_t hostId;
  const Layout* input;
  const Layout* output;
  /// How the input passes untreated.
  std::span<const Route> dryRoutes;
};

struct Size {
  int width;
  int height;

  bool operator==(const Size&) const = default;
};

struct FactoryPreset {
  const char* name;
  const char* description;
  /// The saved state that loads this preset.
  const char* state;
  const char* clapProviderId;
};

/// One of the plugins that a binary lists.
struct Variant {
  const char* clapId;
  std::array<std::uint32_t, 4> vst3Id;
  const char* name;
  const Layout* defaultLayout;
};

}  // namespace upstage
