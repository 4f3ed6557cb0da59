import java.io.*;
import java.nio.file.*;
import org.xcsp.parser.callbacks.SolutionChecker;

/** Runs the official checker on each line "FILE tab INSTANTIATION", and prints a verdict for each. */
public class CheckMany {
    public static void main(String[] args) throws IOException {
        PrintStream out = System.out;
        for (String line : Files.readAllLines(Path.of(args[0]))) {
            String[] parts = line.split("\t");
            ByteArrayOutputStream said = new ByteArrayOutputStream();
            System.setOut(new PrintStream(said));
            try {
                new SolutionChecker(parts[0], new ByteArrayInputStream(parts[1].getBytes()), null, null, false);
                out.println(said.toString().replace('\n', ' '));
            } catch (Throwable error) {
                out.println("ERROR " + error.toString().replace('\n', ' ') + " " + error.getStackTrace()[0]);
            }
        }
    }
}
