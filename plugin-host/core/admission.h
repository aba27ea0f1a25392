#pragma once

#include <atomic>
#include <thread>

namespace upstage {

/// Lets any thread use something that another may take away. Only the one that takes it away ever waits.
class Admission {
 public:
  /// [any thread]
  bool isOpen() const { return open_; }
  /// [any thread] Calls `use`, unless it is closed. True if it did.
  template <class Use>
  bool admit(Use use) const {
    if (!open_) return false;
    const Visit visit(visitors_);
    // Either this sees that it has closed, or `close` sees the visit.
    if (!open_) return false;
    use();
    return true;
  }

  void open() { open_ = true; }
  /// Returns once all who were admitted have left, so none of them may call it.
  void close() {
    open_ = false;
    while (visitors_ > 0) std::this_thread::yield();
  }

 private:
  struct Visit {
    explicit Visit(std::atomic<int>& visitors) : visitors(visitors) { ++visitors; }
    ~Visit() { --visitors; }
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;

    std::atomic<int>& visitors;
  };

  std::atomic<bool> open_{false};
  mutable std::atomic<int> visitors_{0};
};

}  // namespace upstage
