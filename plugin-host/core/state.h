// Saved state: the JSON of a preset file. Neither direction touches an instance's runtime.
#pragma once

#include <cstdint>
#include <functional>

#include "core/parameters.h"
#include "editor/memory.h"

namespace upstage {

/// Moves up to `bytes` bytes. It returns how many it moved: 0 at the end of the stream, less on an error.
using ByteStream = std::function<std::int64_t(char* data, std::size_t bytes)>;

/// [main thread] Throws if the stream fails.
void saveState(const ParameterValues& values, const editor::Memory& memory, const ByteStream& write);

/// [main thread] Sets every value, or throws the cause and sets none. The script reads the text, in a runtime made
/// for the purpose, so that plugins and preset files follow one set of rules.
editor::Memory loadState(ParameterValues& values, const ByteStream& read);

}  // namespace upstage
