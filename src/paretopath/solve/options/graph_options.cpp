// The options of reading, generating and adjusting a graph.
#include <algorithm>

#include "paretopath/base/decimal.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/generate/models.h"
#include "paretopath/generate/scale_free.h"
#include "paretopath/io/formats.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"

namespace paretopath::solve {
namespace {

Recipe parse_recipe(const OptionText& option) {
    const std::string_view recipe = trim(option.text);
    if (same_word(recipe, "backbone")) return BackboneColumns{};
    const std::size_t open = recipe.rfind('(');
    if (open != std::string_view::npos && recipe.ends_with(')')) {
        const auto head = split(recipe.substr(0, open), "=");
        const auto arguments = split(recipe.substr(open + 1, recipe.size() - open - 2), ",");
        const auto is = [&](std::string_view function, std::size_t words) {
            return head.size() == words && same_word(head.back(), function);
        };
        const auto count = [&](std::size_t i) { return parse_count(arguments[i]).value_or(0); };
        const auto amount = [&](std::size_t i) {
            return parse_non_negative(arguments[i], "--assign " + printable(head[0]));
        };
        if (is("uniform", 2) && (arguments.size() == 2 || arguments.size() == 3))
            return UniformColumn{head[0], amount(0), amount(1),
                                 arguments.size() == 3 ? std::optional(amount(2)) : std::nullopt};
        if (is("risks", 1) && arguments.size() == 3) {
            using enum RiskColumns::Load;
            for (const auto& [word, load] : {std::pair("D1", d1), {"D2", d2}, {"D3", d3}}) {
                if (same_word(arguments[0], word)) return RiskColumns{load, count(1), count(2)};
            }
            fail("{}", generate::kRisksUsage);
        }
        if (is("correlated", 1) && arguments.size() == 3 && parse_decimal(arguments[1]))
            return CorrelatedColumns{count(0), parse_decimal(arguments[1])->approximate(),
                                     static_cast<std::int64_t>(count(2))};
    }
    fail("--assign takes NAME=uniform(LO,HI,STEP), backbone, correlated(COUNT,R,MAX) or risks(LOAD,COUNT,MEAN), not {}",
         quote(recipe));
}

ValueKind<std::string> a_format() {
    std::vector<std::string> names;
    for (const io::Format& format : io::text_formats()) names.emplace_back(format.name);
    return one_of(std::move(names));
}

void require_taken_by(const std::string& model, const Options& given) {
    const std::vector<std::string> names = generate::options_taken_by(model);
    std::vector<OptionSpec> taken = generator_options().specs();
    std::erase_if(taken, [&](const OptionSpec& spec) { return std::ranges::count(names, spec.name) == 0; });
    given.require_known(taken, fmt::format("the model {}", printable(model)));
}

}  // namespace

const Description<GraphOptions>& read_options() {
    using O = GraphOptions;
    using enum DecimalMark;
    static const Description<O> kOptions{
        {"format", &O::format, a_format(), "NAME",
         "csv, edge-list, dimacs, gml, graphml, json or another; a wrong name lists all (default: by content)"},
        {"directed", &O::directed, "each link is one-way as listed, whatever the file says"},
        {"undirected", &O::undirected, "every link is two-way, whatever the file says"},
        {"source-column", &O::source_column, any_text(), "NAME", "a table's column of the links' first ends"},
        {"target-column", &O::target_column, any_text(), "NAME", "and that of their second ends"},
        {"node-names", &O::node_names,
         one_of<NodeNames>({{"id", NodeNames::id}, {"label", NodeNames::label}, {"plain", NodeNames::plain}}), "HOW",
         "id (default), label, or plain, which makes 2.0 and full-width spellings the same node as 2"},
        {"encoding", &O::encoding, any_text(), "NAME", "the text's encoding, as iconv names it (default: detected)"},
        {"decimal-mark", &O::decimal_mark,
         one_of<DecimalMark>({{"detect", detect}, {"point", point}, {"comma", comma}}), "MARK",
         "point or comma, for a table with numbers such as 1,500"},
    };
    return kOptions;
}

const Description<GraphOptions>& graph_options() {
    using O = GraphOptions;
    static const Description<O> kOptions = read_options().followed_by({
        {"largest-component", &O::largest_component, "keep only the largest connected component"},
        {"split-links", &O::split_links, "make two-way link i the arcs 2i and 2i + 1"},
        {"assign", &O::assign, ValueKind<Recipe>{parse_recipe}, "RECIPE",
         "draw link values: NAME=uniform(LO,HI,STEP), backbone, correlated(COUNT,R,MAX) or risks(LOAD,COUNT,MEAN)"},
        {"seed", &O::seed, a_count(0), "S", "the seed of --assign (default 1)"},
        {"decimals", &O::decimals, a_count(0, kMaxDecimals), "N", "round the links' values to N decimals"},
    });
    return kOptions;
}

const Description<GeneratorOptions>& generator_options() {
    using O = GeneratorOptions;
    static const auto kLevel = one_of<O::Level>({{"router", O::Level::router}, {"as", O::Level::autonomous_system}});
    static const auto kPlacement =
        one_of<O::Placement>({{"random", O::Placement::random}, {"heavy-tailed", O::Placement::heavy_tailed}});
    static const auto kBandwidths = one_of<O::Bandwidths>({{"uniform", O::Bandwidths::uniform},
                                                           {"constant", O::Bandwidths::constant},
                                                           {"heavy-tailed", O::Bandwidths::heavy_tailed},
                                                           {"exponential", O::Bandwidths::exponential}});
    static const auto kGrowth = one_of<O::Growth>({{"incremental", O::Growth::incremental}, {"all", O::Growth::all}});
    static const auto kAttachment =
        one_of<O::Attachment>({{"barabasi", O::Attachment::barabasi}, {"waxman", O::Attachment::waxman}});
    static const auto kValidity =
        one_of<O::Validity>({{"throughout", O::Validity::throughout}, {"random", O::Validity::random}});
    static const Description<O> kOptions{
        {"nodes", &O::nodes, a_count(2, generate::ScaleFree::kMostNodes), "N", "how many nodes"},
        {"seed", &O::seed, a_count(0), "S", "the seed (default 1)"},
        {"links-per-node", &O::links_per_node, a_count(1, 1000), "M",
         "links that each node adds (default 2; netmaker 6, geometric 4, rmat 8)"},
        {"criteria", &O::criteria, a_count(1, 16), "K",
         "add the columns c1 to cK (default 3 where a model has no others)"},
        {"correlation", &O::correlation, a_number(-1, 1), "R",
         "between each two of them, from -1/(K-1) to 1 (default 0)"},
        {"max-cost", &O::max_cost, a_count(1, 1'000'000'000'000), "C", "they run from 1 to C (default 10)"},
        {"level", &O::level, kLevel, "LEVEL", "router (default) or as"},
        {"placement", &O::placement, kPlacement, "HOW", "random (default) or heavy-tailed"},
        {"plane", &O::plane, a_count(10, 10'000'000), "KM", "the side of the plane (default 1000)"},
        {"square", &O::square, a_count(1, 10'000'000), "KM",
         "the side of the squares of heavy-tailed placement (default: a tenth)"},
        {"bandwidth", &O::bandwidth, kBandwidths, "HOW", "uniform (default), constant, heavy-tailed or exponential"},
        {"bandwidth-min", &O::bandwidth_min, a_number(0.01, 1e12), "B",
         "default 10; the constant, or the exponential's mean"},
        {"bandwidth-max", &O::bandwidth_max, a_number(0.01, 1e12), "B", "default 1024"},
        {"beta", &O::beta, a_number(0.005, 1000), "B",
         "Waxman's reach, as a share of the plane's diagonal (default 0.2)"},
        {"growth", &O::growth, kGrowth, "HOW", "incremental (default) or all"},
        {"domains", &O::domains, a_count(2, kMaxNodes), "N",
         "autonomous systems, which share the nodes equally (default 10)"},
        {"as-model", &O::as_model, kAttachment, "MODEL", "barabasi (default) or waxman"},
        {"router-model", &O::router_model, kAttachment, "MODEL", "waxman (default) or barabasi"},
        {"width", &O::width, a_count(1, kMaxNodes), "W", "columns of the grid (default: a square)"},
        {"locality", &O::locality, a_count(2, kMaxNodes), "I",
         "how far along the node order an arc may reach (default 20)"},
        {"graph-model", &O::graph_model, a_count(1, 5), "M",
         "of services: 1 (default) and 2 at a fixed cost, 3 and 4 dearer when faster, 5 with energy too"},
        {"validity", &O::validity, kValidity, "HOW",
         "of services: throughout 15 days (default), or random within them"},
        {"stages", &O::stages, a_count(1, 60), "K", "stages, for a front of 2^K paths"},
    };
    return kOptions;
}

GeneratorOptions read_generator_options(const std::string& model, const Options& given) {
    require_taken_by(model, given);
    return generator_options().read(given);
}

void check_generator_options(const std::string& model, const GeneratorOptions& options) {
    require_taken_by(model, generator_options().set_in(options));
    generator_options().check(options);
}

Graph generate_adjusted(const std::string& model, const Options& given) {
    Options own = given;
    own.erase("assign");
    own.erase("largest-component");
    const GeneratorOptions generator = read_generator_options(model, own);
    const GraphOptions afterwards = graph_options().read(given);
    return adjust_graph(generate::generate(model, generator), afterwards);
}

}  // namespace paretopath::solve
