import java.io.File;
import java.util.*;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.*;
import org.eclipse.emf.ecore.impl.EFactoryImpl;
import org.eclipse.emf.ecore.impl.EModelElementImpl;
import org.eclipse.emf.ecore.resource.*;
import org.eclipse.emf.ecore.resource.impl.*;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.emf.ecore.xmi.impl.*;
import org.eclipse.uml2.types.TypesPackage;
import org.eclipse.uml2.uml.UMLPackage;
import org.eclipse.uml2.uml.resource.UMLResource;

/**
 * Loads .notation and .di files against the metamodels of GMF and Papyrus, and follows their links into Eclipse UML2.
 *
 * <pre>java NotationCheck ECORE_DIR FILE...</pre>
 *
 * Prints "FILE: loads", or "FILE: " and a problem on each line. Exit status: 0 all load, 1 otherwise.
 */
public class NotationCheck {
  public static void main(String[] args) {
    ResourceSet set = localResources();
    for (String name : List.of("notation", "style", "Architecture")) {
      EPackage p = (EPackage) set.getResource(uri(args[0] + "/" + name + ".ecore"), true).getContents().get(0);
      p.setEFactoryInstance(new Factory());
      set.getPackageRegistry().put(p.getNsURI(), p);
      if (name.equals("notation")) spellAsFilesDo(p);
    }
    boolean ok = true;
    for (String file : List.of(args).subList(1, args.length)) {
      List<String> problems = problems(set, file);
      ok &= problems.isEmpty();
      for (String line : problems.isEmpty() ? List.of("loads") : problems) System.out.println(file + ": " + line);
    }
    System.exit(ok ? 0 : 1);
  }

  static List<String> problems(ResourceSet set, String file) {
    List<String> problems = new ArrayList<>();
    try {
      Resource resource = set.getResource(uri(file), true);
      for (EObject proxy : EcoreUtil.UnresolvedProxyCrossReferencer.find(resource).keySet())
        problems.add("unresolved " + EcoreUtil.getURI(proxy).fragment());
    } catch (RuntimeException e) {
      problems.add(e.toString());
    }
    return problems;
  }

  /** GMF's own resource class renames two features and parses bend points. */
  static void spellAsFilesDo(EPackage notation) {
    ((EClass) notation.getEClassifier("View")).getEStructuralFeature("persistedChildren").setName("children");
    ((EClass) notation.getEClassifier("Diagram")).getEStructuralFeature("persistedEdges").setName("edges");
    ((EClass) notation.getEClassifier("RelativeBendpoints")).getEStructuralFeature("points").setEType(EcorePackage.Literals.ESTRING);
  }

  /** Creates views, which descend from Ecore's abstract EModelElement. */
  static final class Factory extends EFactoryImpl {
    @Override public EObject create(EClass c) {
      if (!EcorePackage.Literals.EMODEL_ELEMENT.isSuperTypeOf(c)) return super.create(c);
      EModelElementImpl view = new EModelElementImpl() {};
      view.eSetClass(c);
      return view;
    }
  }

  /** Opens only local files, and stands in for Eclipse where metamodels name each other by plug-in paths. */
  static ResourceSet localResources() {
    ResourceSet set = new ResourceSetImpl() {
      @Override protected Resource delegatedGetResource(URI u, boolean load) {
        if ("Ecore.ecore".equals(u.lastSegment())) return EcorePackage.eINSTANCE.eResource();
        for (Resource r : getResources())
          if ("ecore".equals(u.fileExtension()) && u.lastSegment().equals(r.getURI().lastSegment())) return r;
        return super.delegatedGetResource(u, load);
      }
    };
    set.setURIConverter(new ExtensibleURIConverterImpl(List.of(new FileURIHandlerImpl()), List.of()));
    for (EPackage p : List.of(EcorePackage.eINSTANCE, TypesPackage.eINSTANCE, UMLPackage.eINSTANCE))
      set.getPackageRegistry().put(p.getNsURI(), p);
    Map<String, Object> factories = set.getResourceFactoryRegistry().getExtensionToFactoryMap();
    factories.put("ecore", new EcoreResourceFactoryImpl());
    factories.put("uml", UMLResource.Factory.INSTANCE);
    factories.put("*", new XMIResourceFactoryImpl());
    return set;
  }

  static URI uri(String file) {
    return URI.createFileURI(new File(file).getAbsolutePath());
  }
}
