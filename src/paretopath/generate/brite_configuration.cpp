#include "paretopath/generate/brite_configuration.h"

#include <array>
#include <map>

#include "paretopath/base/text.h"

namespace paretopath::generate {
namespace {

// Each setting is taken once; what is left over is not supported.
class ModelBlock {
public:
    ModelBlock(std::string file, std::size_t line) : file_(std::move(file)), line_(line) {}

    void add(const io::Lines& lines, std::string_view text) {
        const auto parts = split(text, "=");
        const auto value = parts.size() == 2 ? parse_decimal(parts[1]) : std::nullopt;
        if (!value) lines.fail("expected 'key = number', not {}", quote(text));
        if (!settings_.try_emplace(lower(parts[0]), NumericSetting{parts[0], value->approximate(), lines.number()})
                 .second)
            lines.fail("{} is set twice", quote(parts[0]));
    }

    double number(std::string_view key, double least, double most, std::optional<double> fallback = {}) {
        const auto setting = settings_.extract(lower(key));
        if (!setting && !fallback) fail_at(file_, line_, "this model lacks the setting {}", key);
        if (!setting) return *fallback;
        const double value = setting.mapped().value;
        if (value < least || value > most)
            fail_at(file_, setting.mapped().line, "{} = {:g} is not supported; it takes {:g} to {:g}", key, value,
                    least, most);
        return value;
    }
    std::uint32_t whole(std::string_view key, double least, double most, std::optional<double> fallback = {}) {
        const double value = number(key, least, most, fallback);
        if (value != static_cast<std::uint32_t>(value))
            fail_at(file_, line_, "{} of this model must be a whole number", key);
        return static_cast<std::uint32_t>(value);
    }
    void finish() const {
        if (!settings_.empty())
            fail_at(file_, settings_.begin()->second.line, "the setting {} is not supported here",
                    quote(settings_.begin()->second.key));
    }

private:
    struct NumericSetting {
        std::string key;
        double value;
        std::size_t line;
    };

    std::string file_;
    std::size_t line_;
    std::map<std::string, NumericSetting> settings_;
};

std::vector<ModelBlock> read_blocks(const io::Source& source) {
    std::vector<ModelBlock> blocks;
    enum { outside, model, output } place = outside;
    io::Lines lines(source);
    while (lines.next_content("#")) {
        const std::string_view text = trim(lines.text().substr(0, lines.text().find('#')));
        if (same_word(text, "EndModel") || same_word(text, "EndOutput")) {
            place = outside;
        } else if (place == model) {
            blocks.back().add(lines, text);
        } else if (same_word(text, "BeginModel")) {
            blocks.emplace_back(source.name, lines.number());
            place = model;
        } else if (same_word(text, "BeginOutput")) {
            place = output;  // the output file's extension decides that
        } else if (place == outside && !same_word(text, "BriteConfig")) {
            lines.fail("expected BeginModel, not {}", quote(text));
        }
    }
    if (place == model || blocks.empty())
        lines.fail("no complete block from BeginModel to EndModel; is the file cut off?");
    return blocks;
}

BandwidthLaw read_bandwidth(ModelBlock& block, const std::string& shape, const std::string& prefix) {
    constexpr std::array kShapes{BandwidthLaw::constant, BandwidthLaw::uniform, BandwidthLaw::heavy_tailed,
                                 BandwidthLaw::exponential};
    return {kShapes.at(block.whole(shape, 1, 4, 1) - 1), block.number(prefix + "Min", -1, 1e12, 10),
            block.number(prefix + "Max", -1, 1e12, 1024)};
}

FlatModel read_flat(ModelBlock& block, std::uint32_t name) {
    FlatModel model{.waxman = name % 2 == 1, .as_level = name > 2};
    model.nodes = block.whole("N", 2, kMaxNodes);
    model.plane = block.whole("HS", 10, 1e7, 1000);
    model.square = block.whole("LS", 1, 1e7, 100);
    model.heavy_tailed = block.whole("NodePlacement", 1, 2, 1) == 2;
    model.links_per_node = block.whole("m", 1, 1000, 2);
    model.incremental = block.whole("GrowthType", 1, model.waxman ? 2 : 1, 1) == 1;
    if (model.waxman) {
        block.number("alpha", 1e-9, 1, 1);
        model.beta = block.number("beta", 0.005, 1000, 0.2);
    }
    model.bandwidth = read_bandwidth(block, "BWDist", "BW");
    block.finish();
    return model;
}

}  // namespace

std::variant<FlatModel, TopDownModel> read_brite_configuration(const io::Source& source) {
    std::vector<ModelBlock> blocks = read_blocks(source);
    const std::uint32_t name = blocks[0].whole("Name", 1, 5);
    if (blocks.size() != (name == 5 ? 3 : 1))
        fail("{}: {} model blocks, where a flat model has one and a top-down model three", source.name, blocks.size());
    if (name < 5) return read_flat(blocks[0], name);
    TopDownModel model{read_flat(blocks[1], blocks[1].whole("Name", 1, 4)),
                       read_flat(blocks[2], blocks[2].whole("Name", 1, 4))};
    model.border = static_cast<BorderRule>(blocks[0].whole("edgeConn", 1, 4, 1) - 1);
    model.k = static_cast<std::uint32_t>(std::max(0.0, blocks[0].number("k", -1, 1e6, -1)));
    model.domains.bandwidth = read_bandwidth(blocks[0], "BWInter", "BWInter");
    model.routers.bandwidth = read_bandwidth(blocks[0], "BWIntra", "BWIntra");
    blocks[0].finish();
    return model;
}

GraphSize size_of_brite_configuration(const std::string& path, const GeneratorOptions& options) {
    const auto model = read_brite_configuration(io::open_source(path));
    if (const auto* flat = std::get_if<FlatModel>(&model)) {
        const double nodes = options.nodes.value_or(flat->nodes);
        return {nodes, nodes * flat->links_per_node};
    }
    const auto& hierarchy = std::get<TopDownModel>(model);
    const double nodes = 1.0 * hierarchy.domains.nodes * hierarchy.routers.nodes;
    return {nodes, nodes * hierarchy.routers.links_per_node};
}

Graph generate_from_brite_configuration(const std::string& path, const GeneratorOptions& options) {
    auto model = read_brite_configuration(io::open_source(path));
    if (auto* flat = std::get_if<FlatModel>(&model)) {
        flat->nodes = options.nodes.value_or(flat->nodes);
        return generate_flat(*flat, options.seed);
    }
    if (options.nodes) fail("{}: a top-down configuration has two sizes, so --nodes cannot replace them", path);
    return generate_hierarchy(std::get<TopDownModel>(model), options.seed);
}

}  // namespace paretopath::generate
