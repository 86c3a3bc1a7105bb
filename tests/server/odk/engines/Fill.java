// Fills the form with JavaRosa, the engine inside Collect, which ODK Validate carries.
// java -cp ODK_Validate.jar Fill.java FOLDER. See ../filling.py.
import java.io.*;
import java.nio.file.*;
import java.util.*;
import javax.xml.parsers.DocumentBuilderFactory;
import org.javarosa.core.model.*;
import org.javarosa.core.model.data.*;
import org.javarosa.core.model.data.helper.Selection;
import org.javarosa.core.model.instance.*;
import org.javarosa.core.reference.*;
import org.javarosa.core.util.MathUtils;
import org.javarosa.form.api.*;
import org.javarosa.model.xform.*;
import org.javarosa.xform.parse.XFormParser;
import org.javarosa.xform.util.*;
import org.w3c.dom.*;

public class Fill {
    static final Set<String> REPEATS = Set.of("periods", "tallies", "boats", "catches", "fish");

    public static void main(String[] arguments) throws Exception {
        Path folder = Path.of(arguments[0]);
        new XFormsModule().registerModule();
        MathUtils.getRand().setSeed(20240101);
        ReferenceManager.instance().addReferenceFactory(new PrefixedRootFactory(new String[] {"file-csv"}) {
            protected Reference factory(String name, String uri) {
                return new ResourceReference(name) {
                    public String getLocalURI() { return folder + "/" + name; }
                    public InputStream getStream() throws IOException { return new FileInputStream(getLocalURI()); }
                };
            }
        });
        Node days = DocumentBuilderFactory.newInstance().newDocumentBuilder()
            .parse(folder.resolve("answers.xml").toFile()).getDocumentElement();
        FormDef form = XFormUtils.getFormFromInputStream(Files.newInputStream(folder.resolve("form.xml")));
        TreeElement blank = form.getMainInstance().getRoot().deepCopy(true);
        int number = 0;
        for (Node answers : children(days, "data")) {
            form.getMainInstance().setRoot(blank.deepCopy(true));
            form.initialize(true, new InstanceInitializationFactory());
            for (Node earlier : children(answers, "draft")) {
                fill(new FormEntryController(new FormEntryModel(form)), earlier);
                byte[] saved = new XFormSerializingVisitor().serializeInstance(form.getMainInstance());
                TreeElement reopened = blank.deepCopy(true);
                reopened.populate(XFormParser.restoreDataModel(saved, null).getRoot(), form);
                form.getMainInstance().setRoot(reopened);
                form.initialize(false, new InstanceInitializationFactory());
                Files.write(folder.resolve(number + ".draft"), saved);
            }
            List<String> report = fill(new FormEntryController(new FormEntryModel(form)), answers);
            Files.write(folder.resolve(number + ".xml"), new XFormSerializingVisitor().serializeInstance(form.getMainInstance()));
            Files.writeString(folder.resolve(number++ + ".txt"), String.join("\n", report));
        }
    }

    static List<String> fill(FormEntryController controller, Node answers) {
        FormEntryModel model = controller.getModel();
        List<String> report = new ArrayList<>();
        for (int event; (event = controller.stepToNextEvent()) != FormEntryController.EVENT_END_OF_FORM;) {
            TreeReference place = model.getFormIndex().getReference();
            Node given = find(answers, place);
            if (event == FormEntryController.EVENT_PROMPT_NEW_REPEAT && given != null) {
                controller.newRepeat();
            } else if (event == FormEntryController.EVENT_QUESTION) {
                FormEntryPrompt prompt = model.getQuestionPrompt();
                if (prompt.isReadOnly()) report.add("note\t" + place.getNameLast() + "\t" + prompt.getLongText());
                IAnswerData answer = given == null ? prompt.getAnswerValue() : typed(prompt, given.getTextContent());
                if (controller.answerQuestion(answer, true) != FormEntryController.ANSWER_OK) {
                    report.add("fault\t" + place.getNameLast());
                }
            }
        }
        // Collect checks every answer again when the form is finished.
        ValidateOutcome failure = model.getForm().validate();
        if (failure != null) report.add("fault\t" + failure.failedPrompt.getReference().getNameLast());
        controller.finalizeFormEntry();
        return report;
    }

    static IAnswerData typed(FormEntryPrompt prompt, String text) {
        if (prompt.getControlType() != Constants.CONTROL_SELECT_ONE) {
            return XFormAnswerDataParser.getAnswerData(text, prompt.getDataType());
        }
        return prompt.getSelectChoices().stream().filter(choice -> choice.getValue().equals(text))
            .map(choice -> new SelectOneData(new Selection(choice))).findFirst().orElse(null);
    }

    /** The answer or the repeat at this place in the form. The answers have no groups. */
    static Node find(Node answers, TreeReference place) {
        for (int level = 1; level < place.size(); level++) {
            if (REPEATS.contains(place.getName(level)) || level == place.size() - 1) {
                List<Node> own = children(answers, place.getName(level));
                int at = Math.max(place.getMultiplicity(level), 0);
                if (at >= own.size()) return null;
                answers = own.get(at);
            }
        }
        return answers;
    }

    static List<Node> children(Node parent, String name) {
        List<Node> found = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child.getNodeName().equals(name)) found.add(child);
        }
        return found;
    }
}
