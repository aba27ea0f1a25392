// The two Objective-C classes through which WebKit calls back. [main thread]
#pragma once

#include <string>
#include <vector>

#include "platform/macos/objc.h"

namespace upstage::platform {

/// The names of the page's message handlers.
inline constexpr const char* kPageHandlers[] = {"plugin", "typing", "taken"};

/// What WebKit has said of one page. WebKit may keep the objects for longer than this lives, and is then not heard.
struct PageEvents {
  PageEvents();
  ~PageEvents();
  PageEvents(const PageEvents&) = delete;
  PageEvents& operator=(const PageEvents&) = delete;

  /// An instance of `pageViewClass`, and one of `pageDelegateClass`.
  objc::Owned view;
  objc::Owned delegate;

  std::vector<std::string> messages;
  /// A script was sent, and `taken` has not been told yet.
  bool busy = false;
  bool typing = false;
  bool loaded = false;
  bool died = false;
};

/// A WKWebView that takes the first click, has no context menu, and leaves the space bar to the host. In a text
/// field it takes Command with A, C, V and X.
objc::Id pageViewClass();
/// A WKScriptMessageHandler and WKNavigationDelegate.
objc::Id pageDelegateClass();

}  // namespace upstage::platform
