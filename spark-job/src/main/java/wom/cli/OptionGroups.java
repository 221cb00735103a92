package wom.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import wom.core.plan.Option;
import wom.core.plan.Option.Group;

/** Lists a command's options under headings, so that the few that matter most come first. */
final class OptionGroups implements IHelpSectionRenderer {
    /** The groups of the options that are in no table, unless they come first. */
    private static final Map<Group, List<String>> OTHERS = Map.of(
            Group.CHIP, List.of("--word-size", "--page-size"),
            Group.TUNING, List.of("--compare", "--paper"),
            Group.IMAGE_FILES, List.of("--include", "--exclude"),
            Group.RUNNING, List.of("--threads", "--verbose", "--help", "--version"));

    /** Makes this command and all below it use the groups, with one blank line before each part of the help. */
    static void install(CommandLine command) {
        command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, new OptionGroups());
        UsageMessageSpec usage = command.getCommandSpec().usageMessage();
        if (usage.description().length == 0) {
            usage.descriptionHeading("");
        }
        command.getSubcommands().values().forEach(OptionGroups::install);
    }

    @Override
    public String render(Help help) {
        StringBuilder text = new StringBuilder();
        for (Group group : Group.values()) {
            List<OptionSpec> members = help.commandSpec().options().stream()
                    .filter(option -> groupOf(option) == group)
                    .sorted(Comparator.comparing(option -> !(option.userObject() instanceof Option)))
                    .toList();
            if (group != Group.MAIN && !members.isEmpty()) {
                text.append(help.createHeading("%n" + group.heading + ":%n"));
            }
            text.append(list(help, members));
        }
        return text.toString();
    }

    private static Group groupOf(OptionSpec spec) {
        return spec.userObject() instanceof Option<?> option
                ? option.group
                : OTHERS.entrySet().stream()
                        .filter(group -> group.getValue().contains(spec.longestName()))
                        .map(Map.Entry::getKey)
                        .findAny()
                        .orElse(Group.MAIN);
    }

    private static String list(Help help, List<OptionSpec> options) {
        return help.optionListExcludingGroups(options, help.createDefaultLayout(), null, help.parameterLabelRenderer());
    }
}
