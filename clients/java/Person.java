import javax.persistence.Column;
import javax.persistence.Entity;
import javax.persistence.GeneratedValue;
import javax.persistence.GenerationType;
import javax.persistence.Id;
import javax.persistence.Table;

/** A person, whose name differs from all others in more than case and accents. */
@Entity
@Table(name = "people")
public class Person {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private Long id;

    @Column(columnDefinition = "ucatext(40) COLLATE loose", nullable = false, unique = true)
    private String name;

    /** For Hibernate. */
    protected Person() { }

    /** A person who is not saved yet. */
    public Person(String name) {
        this.name = name;
    }

    public String getName() {
        return name;
    }
}
