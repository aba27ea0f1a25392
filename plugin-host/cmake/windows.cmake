# All that the build knows about Windows, for MinGW-w64. bundle/systems/windows.ts sets the UPSTAGE_WEBVIEW2 paths.

# Paths start in plugin-host/.
set(UPSTAGE_PLATFORM_SOURCES platform/windows/memory.cpp platform/windows/numbers.cpp platform/windows/threads.cpp)
set(UPSTAGE_PLATFORM_VST3_SOURCES platform/windows/vst3_entry.cpp)

# Windows 10. The last has MinGW's own printf and strtod linked in, which platform/windows/numbers.cpp relies on.
add_compile_definitions(_WIN32_WINNT=0x0A00 UNICODE NOMINMAX WIN32_LEAN_AND_MEAN __USE_MINGW_ANSI_STDIO=1)
# No runtime to install, and the same bytes from the same sources.
add_link_options(-static -s "LINKER:--gc-sections,--no-insert-timestamp")
string(APPEND CMAKE_CXX_STANDARD_LIBRARIES " -lsynchronization")

function(link_module target)
  set(list "${CMAKE_CURRENT_BINARY_DIR}/${target}.def")
  list(JOIN ARGN "\n" exports)
  file(CONFIGURE OUTPUT "${list}" CONTENT "EXPORTS\n${exports}\n")
  target_sources(${target} PRIVATE "${list}")
  target_link_options(${target} PRIVATE
    "LINKER:--wrap=localeconv,--wrap=__imp_localeconv,--undefined=__wrap_localeconv")
endfunction()

# Makes WebView2.h from Microsoft's IDL, which spells one import in a case that only Windows would find.
function(add_webview2_headers)
  find_program(UPSTAGE_WIDL x86_64-w64-mingw32-widl REQUIRED)
  find_path(UPSTAGE_IDL_DIR objidl.idl PATHS /usr/include/wine/wine/windows REQUIRED)
  if(NOT EXISTS "${UPSTAGE_WEBVIEW2_IDL}" OR NOT EXISTS "${UPSTAGE_WEBVIEW2_LOADER}")
    message(FATAL_ERROR "Set UPSTAGE_WEBVIEW2_IDL to WebView2.idl, and UPSTAGE_WEBVIEW2_LOADER to WebView2Loader.dll")
  endif()
  set(folder "${PROJECT_BINARY_DIR}/webview2")
  configure_file("${UPSTAGE_IDL_DIR}/eventtoken.idl" "${folder}/EventToken.idl" COPYONLY)
  file(CONFIGURE OUTPUT "${folder}/EventToken.h" CONTENT "#include <eventtoken.h>\n")
  add_custom_command(OUTPUT "${folder}/WebView2.h" DEPENDS "${UPSTAGE_WEBVIEW2_IDL}" VERBATIM
    COMMAND "${UPSTAGE_WIDL}" -I "${folder}" -I "${UPSTAGE_IDL_DIR}" -h -o "${folder}/WebView2.h" "${UPSTAGE_WEBVIEW2_IDL}")
  add_library(webview2_headers INTERFACE "${folder}/WebView2.h")
  target_include_directories(webview2_headers SYSTEM INTERFACE "${folder}")
endfunction()

function(add_web_view editor)
  add_webview2_headers()
  set(sources files.cpp module.cpp pane.cpp text.cpp timer.cpp web_view.cpp webview2_runtime.cpp webview2_settings.cpp)
  list(TRANSFORM sources PREPEND platform/windows/)
  target_sources(${editor} PRIVATE ${sources})
  # Outside a main file, GCC objects to a member whose type is in an unnamed namespace.
  set_source_files_properties(platform/windows/web_view.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_link_libraries(${editor} PRIVATE webview2_headers)
  add_dependencies(${editor} webview2_headers)
endfunction()

# Puts a plugin's binary in a folder, with Microsoft's loader beside it. Vendors share a folder, hence the name.
function(place_plugin target name suffix folder)
  set_target_properties(${target} PROPERTIES
    PREFIX "" OUTPUT_NAME "${name}" SUFFIX ${suffix} LIBRARY_OUTPUT_DIRECTORY "${folder}")
  set(loader "${folder}/Upstage-WebView2Loader.dll")
  add_custom_command(OUTPUT "${loader}" DEPENDS "${UPSTAGE_WEBVIEW2_LOADER}"
    COMMAND "${CMAKE_COMMAND}" -E copy "${UPSTAGE_WEBVIEW2_LOADER}" "${loader}")
  add_custom_target(${target}_loader ALL DEPENDS "${loader}")
endfunction()

function(package_clap target name folder)
  link_module(${target} "clap_entry DATA")
  place_plugin(${target} "${name}" .clap "${folder}")
endfunction()

function(package_vst3 target name folder)
  link_module(${target} GetPluginFactory InitDll ExitDll)
  place_plugin(${target} "${name}" .vst3 "${folder}/${name}.vst3/Contents/${CMAKE_SYSTEM_PROCESSOR}-win")
endfunction()

# A DLL must name where each import comes from, which for Node-API is node.exe.
function(package_addon target)
  link_module(${target} napi_register_module_v1 node_api_module_get_api_version_v1)
  set(definitions "${PROJECT_SOURCE_DIR}/node_modules/node-api-headers/def/node_api.def")
  set(imports "${CMAKE_CURRENT_BINARY_DIR}/libnode_api.a")
  add_custom_command(OUTPUT "${imports}" DEPENDS "${definitions}"
    COMMAND "${CMAKE_DLLTOOL}" -d "${definitions}" -l "${imports}")
  target_sources(${target} PRIVATE "${imports}")
  target_link_libraries(${target} PRIVATE "${imports}")
endfunction()
