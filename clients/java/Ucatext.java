import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** What JDBC needs for ucatext. */
public final class Ucatext {
    private Ucatext() { }

    /** A LIKE pattern that finds what the user typed, anywhere in a string. */
    public static String containing(String typed) {
        return "%" + typed.replaceAll("[\\\\%_]", "\\\\$0") + "%";
    }

    /** The strings of an array, or null for NULL, which array_agg yields for no rows. */
    public static List<String> strings(Array array) throws SQLException {
        if (array == null) {
            return null;
        }
        List<String> strings = new ArrayList<>();
        try (ResultSet elements = array.getResultSet()) {
            while (elements.next()) {
                strings.add(elements.getString(2));
            }
        }
        return strings;
    }
}
