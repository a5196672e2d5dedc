#include "paretopath/pareto/stats/check_trace.h"

#include "paretopath/base/storage/file.h"
#include "paretopath/base/storage/sealed_file.h"

namespace paretopath::pareto {
namespace {

constexpr Seal kSeal{"\x89PPTRACE", 1};

}  // namespace

void CheckTrace::save(const std::filesystem::path& path) const {
    write_sealed(path, kSeal,
                 [&](ArchiveWriter& archive) { archive(dimensions, nodes, Array<std::uint64_t>(words, nullptr)); });
}

CheckTrace CheckTrace::load(const std::filesystem::path& path) {
    ArchiveReader archive = open_sealed(read_file(path), path.string(), kSeal);
    CheckTrace trace;
    Array<std::uint64_t> words;
    archive(trace.dimensions, trace.nodes, words);
    archive.require(trace.dimensions >= 2 && trace.dimensions < kMaxDimensions &&
                    words.size() % (trace.dimensions + 1) == 0);
    for (std::size_t i = 0; i < words.size(); i += trace.dimensions + 1) archive.require(words[i] / 2 < trace.nodes);
    trace.words.assign(words.begin(), words.end());
    return trace;
}

}  // namespace paretopath::pareto
