// What a plugin takes of the heap and of the clock.
#pragma once

#include <cstddef>
#include <functional>

struct Cost {
  /// The times that this thread took or gave back heap memory, in any library.
  std::size_t heapCalls = 0;
  double seconds = 0;
};

Cost costOf(const std::function<void()>& action);

/// Of the whole process.
std::size_t residentBytes();
