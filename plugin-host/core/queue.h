#pragma once

#include <array>
#include <atomic>
#include <cstddef>

namespace upstage {

/// Carries items from one thread to one other, without locks or allocation.
template <class Item, std::size_t kCapacity>
class Queue {
 public:
  static constexpr std::size_t capacity() { return kCapacity; }

  /// [writer]
  std::size_t room() const { return kCapacity - (written_.load(kOwn) - read_.load(std::memory_order_acquire)); }
  /// [writer] False if there is no room.
  bool push(const Item& item) {
    if (room() == 0) return false;
    items_[written_.load(kOwn) % kCapacity] = item;
    written_.fetch_add(1, std::memory_order_release);
    return true;
  }

  /// [reader] The oldest item, or null. It stays valid until `pop`.
  const Item* front() const {
    const std::size_t next = read_.load(kOwn);
    return next != written_.load(std::memory_order_acquire) ? &items_[next % kCapacity] : nullptr;
  }
  void pop() { read_.fetch_add(1, std::memory_order_release); }

 private:
  static constexpr std::memory_order kOwn = std::memory_order_relaxed;

  std::array<Item, kCapacity> items_;
  std::atomic<std::size_t> written_{0};
  std::atomic<std::size_t> read_{0};
};

}  // namespace upstage
