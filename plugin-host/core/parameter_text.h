// Parameter values as a host shows them. The locale plays no part.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/table_types.h"

namespace upstage {

/// VST3 hosts add the unit themselves.
enum class Unit { shown, hidden };

std::string valueToText(const Parameter& parameter, double value, Unit unit);

/// Takes any letter case, with or without the unit. A number out of range gives the nearest limit.
std::optional<double> textToValue(const Parameter& parameter, std::string_view text);

/// Copies as much of an ASCII text as fits, and ends it with a null character.
template <class Character>
void copyText(Character* to, std::size_t capacity, std::string_view text) {
  if (capacity == 0) return;
  std::size_t i = 0;
  for (; i < text.size() && i + 1 < capacity; ++i) to[i] = static_cast<unsigned char>(text[i]);
  to[i] = 0;
}

template <class Character, std::size_t kCapacity>
void copyText(Character (&to)[kCapacity], std::string_view text) {
  copyText(to, kCapacity, text);
}

}  // namespace upstage
