// PCM conversion for the bounce.

#include <algorithm>
#include <bit>
#include <cstring>

#include "addon/addon.h"

#ifdef __x86_64__
#include <emmintrin.h>
#else
#include <arm_neon.h>
#endif

namespace upstage::addon {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::size_t kLanes = 4;
using Floats = float __attribute__((vector_size(kLanes * sizeof(float))));
using Words = std::int32_t __attribute__((vector_size(kLanes * sizeof(float))));

/// Frames converted at a time, so that the interleaved bytes stay in the first cache while each channel is read.
constexpr std::size_t kTileFrames = 256;

Words roundToEven(Floats samples) {
#ifdef __x86_64__
  return std::bit_cast<Words>(_mm_cvtps_epi32(samples));
#else
  return vcvtnq_s32_f32(samples);
#endif
}

template <std::size_t kBytes, bool kFloat>
struct Codec {
  static constexpr float kFullScale = static_cast<float>(std::uint32_t{1} << (8 * kBytes - 1));
  static constexpr float kLargest = kFullScale - std::max(1.0F, kFullScale / 0x1p24F);

  /// A sample's bytes are the top of a word. Those below belong to the sample before it.
  static float toFloat(std::uint32_t word) {
    const auto integer = static_cast<std::int32_t>(word & ~std::uint32_t{0} << 8 * (4 - kBytes));
    return kFloat ? std::bit_cast<float>(word) : static_cast<float>(integer) * 0x1p-31F;
  }

  static void read(const Channels& channels, const std::uint8_t* bytes) {
    const std::size_t stride = channels.samples.size() * kBytes;
    std::vector<std::uint8_t> tile(sizeof(std::uint32_t) + kTileFrames * stride);
    for (std::size_t start = 0; start < channels.frames; start += kTileFrames) {
      const std::size_t frames = std::min(kTileFrames, channels.frames - start);
      std::memcpy(tile.data() + sizeof(std::uint32_t), bytes + start * stride, frames * stride);
      const std::uint8_t* first = tile.data();
      for (float* channel : channels.samples) {
        first += kBytes;
        for (std::size_t frame = 0; frame < frames; ++frame) {
          std::uint32_t word = 0;
          std::memcpy(&word, first + frame * stride, sizeof word);
          channel[start + frame] = toFloat(word);
        }
      }
    }
  }

  /// Up to one vector of samples, each at the bottom of its word.
  static Words toWords(const float* from, std::size_t count) {
    Floats samples{};
    std::memcpy(&samples, from, count * sizeof(float));
    Floats scaled = samples * kFullScale;
    scaled = scaled > -kFullScale ? scaled : -kFullScale;
    return kFloat ? std::bit_cast<Words>(samples) : roundToEven(scaled < kLargest ? scaled : kLargest);
  }

  /// Writes `count` frames, one after the other. A sample goes out as a whole word, whose rest the next one covers.
  [[gnu::always_inline]] static void writeFrames(std::uint8_t* to, const Channels& channels, std::size_t start,
                                                 std::size_t count, std::vector<Words>& words) {
    const std::size_t width = words.size();
    for (std::size_t channel = 0; channel < width; ++channel) {
      words[channel] = toWords(channels.samples[channel] + start, count);
    }
    const auto* lanes = reinterpret_cast<const std::uint8_t*>(words.data());
    for (std::size_t frame = 0; frame < count; ++frame) {
      for (std::size_t channel = 0; channel < width; ++channel, to += kBytes) {
        std::memcpy(to, lanes + channel * sizeof(Words) + frame * sizeof(float), sizeof(float));
      }
    }
  }

  static void write(std::uint8_t* bytes, const Channels& channels) {
    const std::size_t stride = channels.samples.size() * kBytes;
    std::vector<Words> words(channels.samples.size());
    std::size_t start = 0;
    for (; start + kLanes < channels.frames; start += kLanes) {
      writeFrames(bytes + start * stride, channels, start, kLanes, words);
    }
    if (start == channels.frames) return;
    // The last word would reach past the end.
    std::vector<std::uint8_t> last(kLanes * stride + sizeof(float));
    writeFrames(last.data(), channels, start, channels.frames - start, words);
    std::memcpy(bytes + start * stride, last.data(), (channels.frames - start) * stride);
  }
};

/// Calls `action(codec, bytes)` with the codec for an encoding, once the bytes are known to fit the channels.
template <class Action>
void withCodec(const Napi::Value& encoding, const Napi::Value& byteArray, const Channels& channels, Action action) {
  const auto fields = encoding.As<Napi::Object>();
  const std::uint32_t width = fields.Get("bytes").As<Napi::Number>();
  const auto bytes = elementsOf<std::uint8_t>(byteArray, napi_uint8_array);
  if (width < 2 || width > 4 || bytes.size() != channels.frames * channels.samples.size() * width) {
    throw Napi::RangeError::New(encoding.Env(), "the bytes don't fit the channels");
  }
  if (width == 2) return action(Codec<2, false>{}, bytes.data());
  if (width == 3) return action(Codec<3, false>{}, bytes.data());
  if (fields.Get("float").As<Napi::Boolean>()) return action(Codec<4, true>{}, bytes.data());
  return action(Codec<4, false>{}, bytes.data());
}

}  // namespace

void deinterleave(const Napi::CallbackInfo& call) {
  const Channels channels(call[0]);
  withCodec(call[2], call[1], channels, [&](auto codec, std::uint8_t* bytes) { codec.read(channels, bytes); });
}

void interleave(const Napi::CallbackInfo& call) {
  const Channels channels(call[1]);
  withCodec(call[2], call[0], channels, [&](auto codec, std::uint8_t* bytes) { codec.write(bytes, channels); });
}

}  // namespace upstage::addon
