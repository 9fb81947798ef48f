// Node runs on the C++ library of GCC 5 (GLIBCXX_3.4.21, CXXABI_1.3.9), but a newer GCC's headers call functions that
// came later. These are the ones that our code reaches, written in terms of the old. exports.map keeps them private.
// Linking the whole library statically would instead tie the addon to the glibc of the machine that built it.
// NOLINTBEGIN(bugprone-reserved-identifier)
#define _GLIBCXX_THREAD_ABI_COMPAT 1
#include <cstdlib>
#include <exception>
#include <memory>
#include <new>

#if defined(CROSSLAYER_OLDER_LIBRARIES) && defined(__GLIBC__) && _GLIBCXX_RELEASE >= 11 && _GLIBCXX_RELEASE <= 14
#include <thread>

extern "C" {
// From glibc 2.32. Zero is always safe: it keeps reference counts atomic.
char __libc_single_threaded = 0;

void copyExceptionPointer(void* to, const void* from) noexcept;
void destroyExceptionPointer(void* pointer) noexcept;
}
asm(".symver copyExceptionPointer, _ZNSt15__exception_ptr13exception_ptrC1ERKS0_@CXXABI_1.3.3");
asm(".symver destroyExceptionPointer, _ZNSt15__exception_ptr13exception_ptrD1Ev@CXXABI_1.3.3");

// A copy that is never destroyed is one more reference.
void std::exception_ptr::_M_addref() noexcept {
  alignas(exception_ptr) char copy[sizeof(exception_ptr)];
  copyExceptionPointer(copy, this);
}

void std::exception_ptr::_M_release() noexcept { destroyExceptionPointer(this); }

void std::__throw_bad_array_new_length() { throw std::bad_array_new_length(); }

std::thread::_State::~_State() = default;

void std::thread::_M_start_thread(_State_ptr state, void (*depend)()) {
  struct Task : _Impl_base {
    _State_ptr state;
    void _M_run() override { state->_M_run(); }
  };
  auto task = std::make_shared<Task>();
  task->state = std::move(state);
  _M_start_thread(__shared_base_type(std::move(task)), depend);
}

void* operator new(std::size_t size, std::align_val_t alignment) {
  void* memory = nullptr;
  if (posix_memalign(&memory, static_cast<std::size_t>(alignment), size == 0 ? 1 : size) != 0) throw std::bad_alloc();
  return memory;
}

void operator delete(void* memory, std::align_val_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { std::free(memory); }
#endif
// NOLINTEND(bugprone-reserved-identifier)
