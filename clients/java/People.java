import java.util.List;
import org.hibernate.Session;
import org.hibernate.type.StringType;

/** Hibernate's queries on a ucatext column. */
public final class People {
    private People() { }

    /** The people whose name contains what the user typed. */
    public static List<?> search(Session session, String typed) {
        return session.createQuery("from Person where name like :pattern order by name")
            .setString("pattern", Ucatext.containing(typed)).list();
    }

    /** All names, by a native query, which must say that they are strings. */
    public static List<?> names(Session session) {
        return session.createSQLQuery("SELECT name FROM people ORDER BY name")
            .addScalar("name", StringType.INSTANCE).list();
    }
}
