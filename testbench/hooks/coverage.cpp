// The knob names the design. Each process keeps one file for it, with a point's first miss and first hit.
#include <unistd.h>

#include <fstream>
#include <mutex>
#include <unordered_set>

#include "verilated_cov.cpp"

struct Hooks : NoHooks {
    static inline std::mutex mutex;
    static inline std::unordered_set<std::string> written;
    static inline std::string stem;

    static void powered(Vddic&, uint32_t knob) {
        const std::lock_guard lock{mutex};
        stem = std::string{getenv("DDIC_COVERAGE")} + "/" + std::to_string(knob) + "." + std::to_string(getpid());
    }

    static void retire(Vddic& top) {
        const std::lock_guard lock{mutex};
        top.contextp()->coveragep()->write(stem + ".last");
        std::ifstream counts{stem + ".last"};
        std::ofstream points{stem + ".dat", std::ios::app};
        for (std::string line; getline(counts, line);) {
            if (line[0] != 'C') continue;
            const auto count = line.rfind(' ') + 1;
            line.replace(count, line.npos, line[count] == '0' ? "0" : "1");
            if (written.insert(line).second) points << line << '\n';
        }
    }
};
